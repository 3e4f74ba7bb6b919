"""Tables in memory and in Parquet files."""

import csv
import datetime
import io
import pickle
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import pytest

from islands.errors import InputError, Mistake
from islands.formats.problem import read_problem
from islands.formats.tables.problem.read import from_tables

LEAST = {
    "events": [{"event": 1}, {"event": 2}],
    "rooms": {"room": ["R"], "capacity": np.array([30])},
    "enrolments": [{"student": "S", "event": [1, 2]}],
}


def arrow(text):
    return pyarrow.csv.read_csv(io.BytesIO(text.encode()))


@pytest.mark.parametrize("kind", ["dictionaries", "arrow", "pandas", "nullable", "polars", "lazy"])
def test_every_kind_of_table_gives_the_problem_that_files_give(term, kind):
    def frame(text):
        if kind in ("pandas", "nullable"):
            table = pytest.importorskip("pandas").read_csv(io.StringIO(text))
            return table.convert_dtypes() if kind == "nullable" else table
        if kind in ("polars", "lazy"):
            table = pytest.importorskip("polars").read_csv(io.StringIO(text))
            return table.lazy() if kind == "lazy" else table
        return arrow(text) if kind == "arrow" else list(csv.DictReader(io.StringIO(text)))

    problem = from_tables(**{name: frame(text) for name, text in term.tables.items()}, name="x")
    assert (problem.name, problem.fingerprint) == ("x", read_problem(term()).fingerprint)
    assert (problem.warnings, problem.skipped) == ((), ())


def test_python_values_are_read_as_a_person_would_write_them():
    problem = from_tables(
        events=[
            {"event": 1.0, "teachers": {"B", "A"}, "size": float("nan"), "weeks": range(1, 4)},
            {"event": np.int64(2), "teachers": np.array(["A"]), "size": Decimal("9.0"), "weeks": 1},
            {"event": None, "teachers": []},
        ],
        rooms=LEAST["rooms"],
        enrolments=[{"student": "S", 1: True, 2: False}, {"student": "Z", 1: 1.0, 2: np.True_}],
        week=[
            {"day": datetime.date(2027, 3, 1), "start": datetime.time(9), "end": "9:45"},
            {"day": datetime.datetime(2027, 3, 1), "start": datetime.timedelta(hours=10)},
        ],
        pins=[],
    )
    assert (problem.events, problem.teachers) == (("1", "2"), ("A", "B"))
    assert problem.enrolment.toarray().tolist() == [[1, 0], [1, 1]]
    assert (problem.seats.tolist(), problem.extras.weeks.shape[1]) == ([2, 9], 3)
    assert problem.week.days == ("2027-03-01",)
    assert [period.start for period in problem.week.periods] == [540, 600]


def test_an_index_is_a_column_unless_it_numbers_the_rows():
    pandas = pytest.importorskip("pandas")
    pairs = pandas.DataFrame({"student": ["X", "S", "S"], "event": [2, 1, 2]}).iloc[[1, 2]]
    rooms = pandas.DataFrame(LEAST["rooms"]).astype({"room": "category"}).set_index("room")
    events = pandas.DataFrame({"event": [1, 2], "size": [pandas.NA, pandas.NaT]})
    for enrolments in pairs, pandas.crosstab(pairs.student, pairs.event):
        problem = from_tables(events.set_index("event", drop=False), rooms, enrolments)
        assert (problem.fingerprint, problem.warnings) == (from_tables(**LEAST).fingerprint, ())


def test_each_mistake_has_its_table_row_and_column():
    rooms = [{"Venue": "R", "Seats": True}, {"Venue": "R", "Seats": 1}]
    enrolments = [{"student": 2.026e18, "event": 1}, *[{"student": "S", "event": "X"}] * 2]
    with pytest.raises(InputError, match="enrolments, row 3 \\(also 4\\)") as raised:
        from_tables(LEAST["events"], rooms, enrolments)
    mistakes = pickle.loads(pickle.dumps(raised.value)).mistakes
    assert [(one.table, one.row, one.column) for one in mistakes] == [
        ("rooms", 2, "capacity"),
        ("rooms", 3, "room"),
        ("enrolments", 2, "student"),
        ("enrolments", 3, "event"),
        ("enrolments", 4, "event"),
    ]
    assert mistakes[-1].message.startswith('no event is called "X"')
    assert InputError("No.").mistakes == [Mistake(None, None, None, "No.")]


@pytest.mark.parametrize(
    ("rooms", "message"),
    [
        (None, "rooms: the table is missing"),
        ([], "it lists no rooms"),
        ("rooms.csv", "this str is no table"),
        ([("R", 30)], "this list is no table"),
        ({"room": ["R"], "capacity": []}, "its columns differ in length"),
        (pa.table({"room": range(2_001)}), "the limit of 2,000"),
    ],
)
def test_what_is_no_table_is_refused(rooms, message):
    with pytest.raises(InputError, match=message):
        from_tables(**LEAST | {"rooms": rooms})


def test_a_folder_may_hold_parquet_files(term):
    folder = term(events=None, week=None)
    for name in "events", "week":
        pq.write_table(arrow(term.tables[name]), folder / f"{name}.parquet")
    (folder / "rooms.parquet").write_text("The CSV file is read, and this is not.")
    assert read_problem(folder).fingerprint == read_problem(term()).fingerprint
    (folder / "rooms.csv").unlink()
    with pytest.raises(InputError, match=r"rooms\.parquet cannot be read as Parquet"):
        read_problem(folder)
