"""What a reader notes for the verdict: what it skipped, and the row behind each constraint."""

from islands.formats.problem import read_problem
from islands.model.extras import Unavailability
from islands.model.reading import Skipped


def test_every_unread_column_row_and_table_is_noted_and_named(save, told):
    others = [f"Field {letter}" for letter in "ABCDEFGHIJKLMNO"]
    rooms = f"Estates\nroom,capacity,features,{','.join(others)}\nHall,1200,projector\n"
    problem, notes = told(save(rooms=f"{rooms}C2,30,projector|fume hood\nTotal,1230\n", fees="a\n"))
    assert problem.skipped == (
        Skipped("table", "fees.csv"),
        *(Skipped("column", "rooms.csv", name) for name in others),
        Skipped("row", "rooms.csv, row 1", reason="above the header"),
        Skipped("row", "rooms.csv, row 5", reason="a total"),
    )
    assert all(f'"{name}"' in notes for name in others)
    assert read_problem(save()).skipped == ()


def test_what_is_held_as_arrays_keeps_its_row(term):
    origins = read_problem(term(order="before,after\nLEC,WEB|LAB1\n")).origins
    place = "unavailable.csv, row 2"
    assert origins.unavailable == (
        Unavailability(kind="teacher", members=(0,), slots=(7,), weeks=(), place=place),
    )
    assert origins.pins == ((1, "pins.csv, row 2"), (4, "pins.csv, row 3"), (2, "pins.csv, row 4"))
    assert origins.order == ((0, 3, "order.csv, row 2"), (0, 1, "order.csv, row 2"))
    assert origins.travel == ((0, 1, "travel.csv, row 2"),)
