"""ITC-2019's 19 types of distribution."""

from dataclasses import replace
from typing import Literal

from islands.model.rule_types.declaration import RuleType, by_name


def _pairs(name: str, breach: str, *letters: str) -> RuleType:
    words = "{row}, is broken by {meetings}"
    return RuleType(
        name, ("event",), None, f"Two classes {breach}", words, over="term", letters=letters
    )


def _group(
    name: str, breach: str, unit: str, over: Literal["dates", "term"], *letters: str
) -> RuleType:
    words = "{row}, is exceeded by {found} for {who}"
    return RuleType(name, ("event",), None, breach, words, unit, over=over, letters=letters)


DISTRIBUTIONS = by_name(
    _pairs("SameStart", "that start at different times of day"),
    _pairs("SameTime", "of which neither's hours lie within the other's"),
    _pairs("DifferentTime", "whose hours overlap"),
    _pairs("SameDays", "of which neither's days are among the other's"),
    _pairs("DifferentDays", "with a day in common"),
    _pairs("SameWeeks", "of which neither's weeks are among the other's"),
    _pairs("DifferentWeeks", "with a week in common"),
    _pairs("Overlap", "that never overlap"),
    _pairs("NotOverlap", "that overlap"),
    replace(_pairs("SameRoom", "in different rooms"), reads_place="room"),
    replace(_pairs("DifferentRoom", "in one room"), reads_place="room"),
    replace(_pairs("SameAttendees", "that one person cannot both attend"), reads_place="building"),
    _pairs("Precedence", "whose first meetings are out of order"),
    _pairs("WorkDay", "that span too much of one day", "S"),
    _pairs("MinGap", "too close together on one day", "G"),
    _group("MaxDays", "A day of the week over the limit", "day", "term", "D"),
    _group("MaxDayLoad", "A slot over a day's limit", "slot", "dates", "S"),
    _group("MaxBreaks", "A break over a day's limit", "break", "dates", "R", "S"),
    _group("MaxBlock", "A block of classes that is too long", "block", "dates", "M", "S"),
)
