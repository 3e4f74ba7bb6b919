import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from islands.errors import InputError
from islands.formats.problem import read_problem


def test_mistakes_in_several_tables_are_reported_together(save, mistakes, tables):
    folder = save(
        events=tables["events"] + "MATH102,Again\n",
        rooms=tables["rooms"].replace("30", "30 seats"),
        enrolments=tables["enrolments"] + "\nA,MATH10l\nB,MATH10l\nC,Cálculo\n",
        unavailable=tables["unavailable"].replace("Dr Müller", "Dr Miller"),
        order="before,later\nMATH102,007\n",
        pins=tables["pins"].replace("Hall", "Hal"),
    )
    assert sorted(mistakes(folder)) == [
        'enrolments.csv, row 7 (also 8): no event is called "MATH10l". Did you mean "MATH101"?',
        'enrolments.csv, row 9: no event is called "Cálculo". Did you mean "MATH101"?',
        'events.csv, row 5: event "MATH102" is a duplicate of row 3. '
        "Delete one row, or give each its own identifier.",
        'order.csv, row 1: the column "after" is missing. Add it, or say which of '
        '"later" it is with --column order.after="HEADING".',
        'pins.csv, row 2: no room is called "Hal". Did you mean "Hall"?',
        'rooms.csv, row 3: capacity "30 seats" is not a whole number. '
        "Write digits alone, such as 30.",
        'unavailable.csv, row 4: no teacher is called "Dr Miller". Did you mean "Dr Müller"?',
    ]


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("rooms", "capacity,", "thing,", 'row 1: the column "capacity" is missing'),
        ("events", "size", "duration", "row 3: duration is 25, "),
        ("events", "size", "Name", 'row 1: the columns "name", "Name" each stand for "name"'),
        ("events", "Cálculo,2", "Cálculo,1.5", 'row 2: meetings "1.5" is not a whole number'),
        ("events", "Lab", "#REF!", "row 4: a formula here failed with #REF!"),
        ("events", "Lab", '"Lab', 'row 4: a double quote (") opens a cell'),
        ("events", "Lab", "x" * 200_000, "row 4: a cell is longer than the limit"),
        ("rooms", "30", "-30", "row 3: capacity is -30, but must be from 0"),
        ("rooms", "30", "", 'row 3: "capacity" is empty'),
        ("rooms", "30", "30.000", 'row 3: capacity "30.000" could be 30 or 30000'),
        ("rooms", ";", ",", 'row 3: there are more cells than headings, which leaves "fume hood"'),
        ("enrolments", "Zoë,MATH102", "1.23457E+11,007", "a spreadsheet has rounded"),
        ("week", "Tue,2", "Tue,1", "row 6: Tue period 1 is a duplicate of row 5"),
        ("week", "Tue,2", "Tue,97", "row 6: period is 97, but must be from 1 to"),
        ("week", "Tue,2", "Tusday,2", 'row 6: "Tusday" is not a day of the week. Did you mean'),
        ("week", "13:30,14:30", "1:30,2:30", "row 4: period 3 starts at 01:30, no later than"),
        ("week", "14:30", "2:30", "row 4: the period ends at 02:30"),
        ("week", "14:30", "14.5", 'row 4: "14.5" is not a time of day'),
        ("groups", "Year 1", "Yaer 1", 'row 2: no student is called "Yaer 1". Did you mean'),
        ("groups", "20", "20\nYear 1,30", 'row 3: student "Year 1" is a duplicate of row 2'),
        ("unavailable", "teacher", "techer", 'row 4: "techer" is not a kind. Did you mean'),
        ("unavailable", "C2", "", 'row 6: "name" is empty'),
        ("unavailable", "C2,Mon", "C2,Sat", 'row 6: the week has no day called "Sat"'),
        ("unavailable", "Mon,3", "Tue,3", "row 2: Tue has no period 3. Use 1 to 2"),
        ("pins", "MATH101,2", "MATH101,3", 'row 2: this would be meeting 3 of "MATH101"'),
        ("pins", "Hall", "\nMATH101,2,Mon,1", 'row 3: meeting 2 of "MATH101" is a duplicate'),
    ],
    ids=lambda text: text[:20],
)
def test_one_mistake_gives_one_message(save, mistakes, tables, table, old, new, message):
    [found] = mistakes(save(**{table: tables[table].replace(old, new)}))
    assert found.startswith(f"{table}.csv, row ")
    assert message in found


def test_a_duration_of_one_is_accepted(save, tables):
    events = tables["events"].replace("size", "duration").replace("25", "1.0")
    assert read_problem(save(events=events)).meeting_count == 4


@pytest.mark.parametrize("table", ["events", "rooms", "enrolments"])
def test_a_missing_table_is_one_mistake(save, mistakes, table):
    [found] = mistakes(save(**{table: None}))
    assert f"it has no file called {table}.csv" in found


def test_two_files_for_one_table_are_refused(save, mistakes, tables):
    [found] = mistakes(save(Room=tables["rooms"]))
    assert '"Room.csv", "rooms.csv" each hold the rooms table' in found


def test_a_flood_of_mistakes_is_cut_short_and_hides_no_other_table(save, mistakes, tables):
    enrolments = tables["enrolments"] + "".join(f"A,X{n}\n" for n in range(500))
    found = mistakes(save(enrolments=enrolments, order="before,after\nX,007\n"))
    assert found[40] == "enrolments.csv: and 460 more."
    assert found[41].startswith("order.csv, row 2")


@pytest.mark.parametrize("count", [2_001, 3_000])
def test_too_many_rooms_are_refused(save, count):
    rooms = "room,capacity\n" + "".join(f"R{n},1\n" for n in range(count))
    with pytest.raises(InputError, match=r"rooms.csv.* limit of 2,000 for the rooms table"):
        read_problem(save(rooms=rooms))


def test_empty_rows_do_not_count_towards_a_limit(save, tables):
    assert len(read_problem(save(rooms=tables["rooms"] + ",,\n" * 3_000)).rooms) == 2


def test_naming_the_wrong_thing_says_what_to_name(save):
    folder = save()
    with pytest.raises(InputError, match="Name the folder"):
        read_problem(folder / "events.csv")
    with pytest.raises(InputError, match=r"name that: .*faculty"):
        read_problem(folder.parent)


@pytest.mark.slow
@pytest.mark.parametrize("plain", [True, False])
def test_no_edit_causes_anything_but_a_problem_or_an_input_error(save, tables, term, plain):
    tables = tables if plain else term.tables | {"order": "before,after\nLEC,WEB\n"}
    pieces = ["", *',;"\n|-0.\t', "9" * 30, "1e99", "²", "Mon", "all", "007", "event", "\r", "'"]
    pieces += ["none", "Total", "9:00", " to ", "Year", "LAB", "x"]
    edits = st.tuples(
        st.sampled_from(sorted(tables)),
        st.integers(0, 150),
        st.sampled_from([0, 1, 3, 8, 200]),
        st.sampled_from(pieces),
    )

    @settings(max_examples=100)
    @given(st.lists(edits, min_size=1, max_size=4))
    def check(edits):
        changed = dict(tables)
        for name, at, length, piece in edits:
            at %= len(changed[name]) + 1
            changed[name] = changed[name][:at] + piece + changed[name][at + length :]
        try:
            assert read_problem(save(**changed)).events
        except InputError as error:
            assert ".csv" in str(error)

    check()
