import csv
import io

import numpy as np
import pytest

from islands.formats.problem import read_problem


def described(problem):
    return problem.fingerprint, problem.titles, problem.features, problem.week


def notes_on(path):
    notes = []
    read_problem(path, notes.append)
    return "\n".join(notes)


def resaved(text, change=lambda rows: rows, **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(change(list(csv.reader(io.StringIO(text)))))
    return file.getvalue()


def test_every_column_reaches_the_problem(save):
    problem = read_problem(save())
    assert (problem.name, problem.source) == ("faculty", "tables")
    assert problem.events == ("MATH101", "MATH102", "007")
    assert problem.titles == ("Cálculo", "Algebra, linear", "Lab")
    assert problem.meetings.tolist() == [2, 1, 1]
    assert problem.seats.tolist() == [21, 25, 20]
    assert problem.teachers == ("Dr Müller", "Prof Quark")
    assert problem.teaching.toarray().tolist() == [[1, 0, 0], [1, 1, 0]]
    assert problem.students == ("Year 1", "Zoë")
    assert problem.enrolment.toarray().tolist() == [[1, 0, 1], [1, 1, 0]]
    assert problem.capacity.tolist() == [1200, 30]
    assert problem.suitable.tolist() == [[True, True], [True, True], [False, True]]
    assert problem.week.days == ("Mon", "Tue")
    assert (problem.week.periods[2].start, problem.week.periods[2].end) == (810, 870)
    assert np.flatnonzero(problem.closed).tolist() == [2]
    assert np.argwhere(problem.event_unavailable).tolist() == [[2, 0]]
    assert np.argwhere(problem.teacher_unavailable).tolist() == [[0, 1]]
    assert np.argwhere(problem.student_unavailable).tolist() == [[1, 1]]
    assert np.argwhere(problem.room_unavailable).tolist() == [[1, 0], [1, 1], [1, 2]]
    assert problem.order.tolist() == [[1, 2]]
    assert problem.pinned_slot.tolist() == [-1, 3, -1, -1]
    assert problem.pinned_room.tolist() == [-1, 0, -1, -1]


def test_three_tables_of_required_columns_are_enough(save, tables):
    least = {"events": "Events\nevent\n7\n007\n", "rooms": "room,capacity\nA,1\n"}
    least["enrolments"] = "student,event\n01,7\n1,007\n"
    problem = read_problem(save(**dict.fromkeys(tables) | least))
    assert (problem.events, problem.students) == (("7", "007"), ("01", "1"))
    assert problem.enrolment.toarray().tolist() == [[1, 0], [0, 1]]
    assert (problem.week.slots, problem.meeting_count) == (45, 2)


def test_a_clean_problem_gets_a_summary_and_no_warning(save):
    assert notes_on(save()) == (
        "Loaded faculty: 3 events (4 meetings), 2 rooms, 21 students (1 group, 1 individual), "
        "4 enrolments, 2 teachers, 2 features, 5 unavailable rows, 1 order rule, 1 pin; "
        "5 periods over Mon, Tue."
    )


WAYS_TO_SAVE = {
    "semicolons": lambda text: resaved(text, delimiter=";"),
    "tabs": lambda text: resaved(text, delimiter="\t"),
    "declared separator": lambda text: "sep=;\n" + resaved(text, delimiter=";"),
    "all quoted": lambda text: resaved(text, quoting=csv.QUOTE_ALL, lineterminator="\r"),
    "title": lambda text: "Rooms, events, and days\n\n" + resaved(text, delimiter=";"),
    "fenced": lambda text: f"```csv\n{text}```\n",
    "empty rows": lambda text: text.replace("\n", "\n,,\n \n"),
    "headings": lambda text: resaved(
        text, lambda rows: [[f" {name.upper()} " for name in rows[0]], *rows[1:]]
    ),
    "padding": lambda text: resaved(text, lambda rows: [[f" {c}\xa0" for c in r] for r in rows]),
    "columns": lambda text: resaved(text, lambda rows: [["", "x", *r[::-1], ""] for r in rows]),
    "short rows": lambda text: text.replace(",\n", "\n"),
    "header again": lambda text: text + text.splitlines()[0],
    "total": lambda text: text + "Total,1230\n",
    "days": lambda text: text.replace("Mon,1", "MONDAY,1").replace("Tue,", "tues.,"),
    "numbers": lambda text: text.replace(",30,", ",30.0,").replace("1200", '"1,200"'),
    "times": lambda text: text.replace("9:00", "0.375").replace("13:30", "1:30:00 PM"),
    "decomposed accents": lambda text: text.replace("Zoë,MATH102", "Zoe\u0308,MATH102"),
    "repeated enrolment": lambda text: text.replace("Year 1,007", "Year 1,007\nYear 1,007"),
    "enrolment list": lambda text: text.replace("MATH101\nZoë,MATH102", "MATH101; MATH102"),
    "zeros lost": lambda text: text.replace(",007", ",7"),
    "feature case": lambda text: text.replace("hood|projector", "hood | Projector."),
    "period range": lambda text: text.replace("C2,Mon,", "C2,Mon,1-2|3"),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_files_as_people_save_them_read_like_clean_ones(save, tables, way):
    changed = {name: WAYS_TO_SAVE[way](text) for name, text in tables.items()}
    assert changed != tables
    assert described(read_problem(save(**changed))) == described(read_problem(save()))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac-roman"])
def test_any_encoding_reads_like_utf8(save, encoding):
    assert described(read_problem(save(encoding))) == described(read_problem(save()))


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("cp1250", "Układy równań, ćwiczenia"),
        ("cp1251", "Введение в математический анализ"),
        ("cp1254", "Mühendisliğe giriş"),
    ],
)
def test_a_code_page_is_recognised_and_the_guess_is_told(save, tables, encoding, title):
    plain = {name: text.encode("ascii", "ignore").decode() for name, text in tables.items()}
    folder = save(encoding, **plain | {"events": plain["events"].replace("Lab", f'"{title}"')})
    assert read_problem(folder).titles[2] == title
    assert f"events.csv: not UTF-8, so read in code page {encoding}" in notes_on(folder)


def test_file_names_may_have_any_case_and_stray_spaces(save):
    folder = save()
    for old, new in ("events", " EVENTS .CSV"), ("enrolments", "Enrollments.txt"):
        (folder / f"{old}.csv").rename(folder / new)
    (folder / "._rooms.csv").write_bytes(b"\0")
    assert notes_on(folder) == notes_on(save())


@pytest.mark.parametrize(
    ("written", "days"),
    [
        ("Fri Mon Wed", ("Mon", "Wed", "Fri")),
        ("Sunday Monday Tuesday", ("Sun", "Mon", "Tue")),
        ("Mo Di Fr", ("Mo", "Di", "Fr")),
        ("2 3 1", ("1", "2", "3")),
    ],
)
def test_days_come_in_week_order(save, written, days):
    week = "day,period\n" + "".join(f"{day},1\n" for day in written.split())
    assert read_problem(save(week=week, unavailable=None, pins=None)).week.days == days


def test_a_pin_without_a_number_takes_the_first_meeting_left(save):
    pins = "event,meeting,day,period\nMATH101,,Tue,2\nMATH101,1,Mon,1\nMATH101,,Tue,2\n"
    assert read_problem(save(pins=pins)).pinned_slot.tolist() == [0, 4, -1, -1]


@pytest.mark.parametrize(
    ("table", "old", "new", "warning"),
    [
        ("events", "meetings", "meetngs", '"meetngs" is not read. Did you mean "meetings"?'),
        ("events", "Cálculo,2", "Cálculo,0\nMATH103,x,2", "row 2: 1 event with zero meetings"),
        ("enrolments", "Zoë,MATH102", "", "row 3: 1 event with no students"),
        ("events", "projector,\nM", "projector,5\nM", "row 2: 1 event with a size below"),
        ("events", "fume hood", "fume hod", 'feature "fume hod". Did you mean "fume hood"?'),
        ("events", ",,Prof Quark", ",,prof quark", "count as different teachers"),
        ("events", "Lab,1,", "Lab,1,TBA", 'row 4: "TBA" counts as one teacher'),
        ("events", "Lab,1,", 'Lab,1,"Prof Quark, Dr Müller"', "Separate several"),
        ("enrolments", ",007", ",7", 'row 3: took "7" to mean the event "007"'),
        ("unavailable", "all,", "all,Zoë", 'applies to everyone, not only "Zoë"'),
        ("order", "before,after\nMATH102,007", "", "order.csv: it is empty"),
        ("groups", "size\nYear 1,20", "size,\nYear 1,20,x", "row 2: a cell under no heading"),
    ],
)
def test_what_may_be_a_slip_gets_a_warning(save, tables, table, old, new, warning):
    assert warning in notes_on(save(pins=None, **{table: tables[table].replace(old, new)}))


def test_an_unread_file_is_named_with_the_table_that_it_may_be(save, tables):
    notes = notes_on(save(unavailable=None, unavailible=tables["unavailable"]))
    assert '"unavailible.csv" is not read. If it is the unavailable table' in notes


@pytest.mark.parametrize(
    ("name", "sizes", "fingerprint"),
    [
        ("udine07", (131, 434, 20, 77), "aa9ac10582b12d12"),
        ("purdue", (2419, 2419, 72, 30029), "06e69c0107c342e1"),
    ],
)
def test_real_tables_load_as_they_did_in_the_first_release(shared, name, sizes, fingerprint):
    problem = read_problem(shared / "tables" / name)
    counts = len(problem.events), problem.meeting_count, len(problem.rooms), len(problem.students)
    assert counts == sizes
    assert problem.fingerprint.startswith(fingerprint)
