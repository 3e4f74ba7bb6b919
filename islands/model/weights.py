"""What each soft rule costs."""

from typing import Annotated, Literal

from pydantic import Field

from islands.settings import Settings

Weight = Annotated[int, Field(ge=0, le=1_000_000)]


class Weights(Settings):
    """Points per breach and person. A group counts once for each of its people."""

    last_slot: Weight = 1  # a class in the day's last period
    three_in_a_row: Weight = 1  # each class beyond the second in a run
    single_class: Weight = 1  # a day with exactly one class
    # Each meeting of an event beyond its first that day; an event with no students counts as
    # having one.
    same_day: Weight = 1
    # Points per meeting, not per person, for leaving the slot it had in an earlier timetable.
    # "auto" puts fewer moves before any gain in soft cost. Never part of the reported soft cost.
    moved: Weight | Literal["auto"] = "auto"
