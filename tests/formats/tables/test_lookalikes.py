"""One person read as two, several as one, and rows that were not meant."""

import pytest

from islands.formats.problem import read_problem
from islands.formats.tables.cells.spelling import nearly


@pytest.fixture
def naming(save, tables):
    """A problem in which the names are those of one kind of thing."""

    def naming(kind, *names, **changes):
        cells = [f'"{name}"' for name in names]
        texts = {
            "events": "event\nE\n",
            "rooms": "room,capacity\nR,9\n",
            "enrolments": "student,event\nS,E\n",
        }
        table, header, row = {
            "teacher": ("events", "event,teachers\nE,", "E{n},{cell}"),
            "event": ("events", "event\nE", "{cell}"),
            "room": ("rooms", "room,capacity", "{cell},9"),
            "student": ("enrolments", "student,event", "{cell},E"),
        }[kind]
        rows = [row.format(n=n, cell=cell) for n, cell in enumerate(cells)]
        return save(**dict.fromkeys(tables) | texts | {table: "\n".join([header, *rows])} | changes)

    return naming


@pytest.mark.parametrize(
    "pair",
    [
        ("Lab 1", "LAB1"),
        ("Dr. Alpha", "Dr Alpha"),
        ("Béta", "Beta"),
        ("Łódź", "Lodz"),
        ("O’Hara-Lee", "OHara Lee"),
        ("007", "7"),
        ("B1.01", "b 1-01"),
        ("Ｒ１", "R_1"),
    ],
)
def test_case_spacing_punctuation_and_accents_make_nearly_the_same_name(pair):
    assert nearly(pair[0]) == nearly(pair[1])


@pytest.mark.parametrize("pair", [("1-11", "11-1"), ("C", "C++"), ("कम", "काम"), ("-", "?")])
def test_other_differences_make_another_name(pair):
    assert nearly(pair[0]) != nearly(pair[1])


@pytest.mark.parametrize("kind", ["teacher", "student", "room", "event"])
def test_twins_of_any_kind_stay_two_with_a_warning(naming, kind):
    problem = read_problem(naming(kind, "Béta. 1", "beta 1"))
    assert {"Béta. 1", "beta 1"} <= set(getattr(problem, f"{kind}s"))
    [warning] = problem.warnings
    assert f"count as different {kind}s" in warning


def test_a_reference_means_the_only_name_that_is_nearly_the_same(save, tables, told):
    problem, notes = told(save(unavailable=tables["unavailable"].replace("Dr Mü", "Dr. Mu")))
    assert problem.fingerprint == read_problem(save()).fingerprint
    assert 'took "Dr. Muller" to mean the teacher "Dr Müller"' in notes


@pytest.mark.parametrize(
    ("kind", "names", "count"),
    [
        ("teacher", ["T1 / T2", "T2"], 1),
        ("teacher", ["T1 & T2", "T2 and T3", "T4+t3"], 3),
        ("teacher", ["T5, T6", "T6, T7"], 2),
        ("teacher", ["Alpha, PhD", "Beta, PhD"], 0),
        ("student", ["S1, S2", "S2, S3"], 2),
        ("student", ["Alpha, Ann", "Alpha, Bo", "2026/17", "2026/18"], 0),
        ("student", ["BSc2, MSc1", "MSc1, PhD1"], 2),
        ("student", ["Physics, Maths", "Maths, Music"], 2),
        ("student", ["Physics/Maths", "S2"], 1),
        ("student", ["BSc2 MSc1", "MSc1 PhD1"], 1),
        ("student", ["Physics and Maths", "Maths and Music"], 2),
        ("student", ["1A/B", "Group C, D"], 1),
        ("student", ["1A+1B", "G1 G2", "S1 or S2"], 1),
        ("student", ["Y1 G2", "Arts & Media", "CS/21/001", "CS/21/002", "Year 1, Law"], 0),
        ("teacher", ["T1 or T2", "T1", "T2"], 1),
        ("teacher", ["Alpha / Beta", "Gamma"], 1),
        ("teacher", ["Ann Alpha, Bo Beta", "Cy Gamma, Di Delta"], 1),
        ("teacher", ["Alpha Beta", "Alpha", "Beta"], 1),
        ("teacher", ["Alpha, Ann", "Beta, Bo", "Gamma, C.", "Delta, C.", "Ortega y Gasset"], 0),
        ("room", ["1月2日", "01.фев", "01.lut", "2. úno", "1월 2일", "2/fev"], 6),
        ("room", ["Lab-01", "12-Hall", "1.01", "2/14", "Lab 1", "Lab 1 annex"], 0),
        ("teacher", ["????? ?.", "?ukasz", "Beta"], 1),
        ("student", ["????? 1"], 1),
        ("teacher", ["MÃ¼ller"], 1),
        ("room", ["R1", "R1/R2"], 1),
        ("room", ["02-Jan", "3.00E+02", "1/2/2026", "MAR-10", "3E2"], 3),
        ("student", ["2026000012345680000", "2026000012345690000"], 1),
        ("student", ["2026000012345680000", "2026000012345680001"], 0),
    ],
)
def test_joined_and_converted_names_are_doubted(naming, kind, names, count):
    assert len(read_problem(naming(kind, *names)).warnings) == count


@pytest.mark.parametrize(
    ("kind", "name", "other"),
    [
        ("teacher", "T1", "T1 (weeks 1-6)"),
        ("teacher", "T1 (weeks 1-6)", "T1 (weeks 7-12)"),
        ("teacher", "T1", "Dr T1"),
        ("teacher", "Alpha 50%", "Alpha wk 7-12"),
        ("teacher", "T1 mornings", "T1 labs"),
        ("teacher", "Alpha, Ann", "Alpha, Ann (lead)"),
        ("teacher", "T1", "T1 - labs only"),
        ("teacher", "T1", "Т1"),
        ("teacher", "Ann Alpha", "Alpha, Ann"),
        ("teacher", "Ann Alpha", "Ann Alpha <aa@example.org>"),
        ("teacher", "Ann Alpha", "ann.alpha@example.org"),
        ("teacher", "Ann Alpha", "Prof. A. Alpha"),
        ("teacher", "Ann Alpha", "Ann B. Alpha, PhD"),
        ("teacher", "Ann Alpha (T7)", "T7"),
        ("teacher", "Bötá", "Boeta"),
        ("student", "Ann Alpha", "Alpha, Ann"),
        ("student", "S1", "S1 (resit)"),
        ("student", "Year 1", "Year 1 A"),
        ("room", "Hall", "Hall (exam layout)"),
        ("room", "101", "Room 101"),
    ],
)
def test_one_who_looks_like_two_is_doubted(naming, kind, name, other):
    [warning] = read_problem(naming(kind, name, other)).warnings
    assert f'"{other}"' in warning and f'"{name}"' in warning


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (
            "teacher",
            ["Mr Alpha", "Mrs Alpha", "A. Beta", "B. Beta", "Dr A", "Teacher 1", "Teacher 12"],
        ),
        ("teacher", ["Ann Alpha", "Ann Beta", "Bo Alpha"]),
        (
            "student",
            ["Year 1 (A)", "Year 1 (B)", "Year 1 Group 2", "Year 2 Group 1", "1", "Year 3"],
        ),
        ("student", ["Physics", "Physics Education"]),
    ],
)
def test_different_people_are_not(naming, told, kind, names):
    assert "different" not in told(naming(kind, *names))[1]


def test_a_subgroup_may_be_named_after_its_parent(naming):
    folder = naming("student", "Y1", "Y1 A", groups="student,size,parent\nY1 A,9,Y1\n")
    assert not read_problem(folder).warnings


def test_a_teacher_who_is_also_a_student_is_doubted(naming):
    [warning] = read_problem(naming("teacher", "s")).warnings
    assert 'both a teacher and a student: "s"' in warning


def test_a_list_of_groups_enrols_each(naming):
    folder = naming("student", "G1;G2", "G1, G3", groups="student,size\nG1,25\nG3,5\n")
    problem = read_problem(folder)
    assert (problem.students, problem.seats.tolist()) == (("G1", "G2", "G3"), [31])


@pytest.mark.parametrize(
    "label",
    ["Total", "Sum", "Sub-total", "Total seats", "TOTAL (2 rooms)", "Block A total", "Итого"],
)
def test_a_total_is_no_room_wherever_it_stands(naming, told, label):
    rooms = f"room,capacity\nR1,30\nR2,30\n{label},60\nR3,20\nR4,20\n{label},100\n"
    problem, notes = told(naming("room", rooms=rooms))
    assert problem.rooms == ("R1", "R2", "R3", "R4")
    assert f'row 4 (also 7): took the row "{label}" for a total' in notes


def test_totals_go_from_other_tables_too_but_real_names_stay(naming):
    problem = read_problem(
        naming(
            "room",
            rooms="room,capacity\nR1,30\nTotal Energies Hall,30\n",
            events="event,size\nSum,5\nSubtotal,5\nSUM101,5\nTotal Quality,5\n",
            enrolments="student,event\nSum,Sum\nSubtotal,1\nS2,SUM101\n",
        )
    )
    assert problem.events == ("Sum", "SUM101", "Total Quality")
    assert problem.students == ("S2", "Sum")
    [warning] = problem.warnings
    assert '"Total Energies Hall" counts as a room' in warning
