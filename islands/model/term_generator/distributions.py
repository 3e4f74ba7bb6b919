"""A generated term's distributions. One is required only if the planted timetable keeps it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from islands.model.arrays import NO_ROOM, NOWHERE
from islands.model.offerings import Distribution, Times
from islands.model.term import overlaps
from islands.model.term_generator.campus import DAYS, HOUR
from islands.model.term_generator.courses import Catalogue
from islands.model.term_generator.planting import Planted

_PENALTIES = (1, 1, 2, 4, 8)


def make_distributions(
    rng: np.random.Generator, times: Times, catalogue: Catalogue, planted: Planted
) -> tuple[Distribution, ...]:
    def hard(name: str, classes: Sequence[int], *parameters: int) -> Distribution:
        return Distribution(name, parameters, tuple(classes), None)

    def soft(name: str, classes: Sequence[int], *parameters: int) -> Distribution:
        return Distribution(name, parameters, tuple(classes), int(rng.choice(_PENALTIES)))

    def held(classes: Sequence[int]) -> Times:
        return Times._make(part[[planted.times[c] for c in classes]] for part in times)

    def of_teachers() -> Iterator[Distribution]:
        for classes in (each for each in planted.teachers if len(each) > 1):
            days, load, span = _workload(held(classes))
            yield hard("SameAttendees", classes)
            wishes = (
                hard("MaxDays", classes, days),
                hard("MaxDayLoad", classes, max(load, 4 * HOUR)),
                hard("WorkDay", classes, max(span, 6 * HOUR)),
                soft("MaxDays", classes, 3),
                soft("MaxDayLoad", classes, 3 * HOUR),
                soft("MaxBlock", classes, 3 * HOUR, 6),
                soft("MaxBreaks", classes, 1, 6),
                soft("MinGap", classes, HOUR),
                soft("WorkDay", classes, 5 * HOUR),
            )
            yield from (wish for wish in wishes if rng.random() < 0.07)

    def of_courses() -> Iterator[Distribution]:
        for class_, parent in enumerate(catalogue.parent):
            if parent != NOWHERE:
                yield hard("SameAttendees", [parent, class_])
        for subpart in catalogue.subparts:
            if len(subpart.classes) > 1 and rng.random() < 0.5:
                yield soft("NotOverlap", subpart.classes)
        for pair in pairwise(range(len(catalogue.parent))):
            if catalogue.course(pair[0]) != catalogue.course(pair[1]):
                continue
            kept = _pair_rules(held(pair), [planted.rooms[class_] for class_ in pair])
            for name, holds in kept.items():
                if holds and (draw := rng.random()) < 0.08:
                    yield hard(name, pair) if draw < 0.05 else soft(name, pair)
                elif rng.random() < 0.01:
                    yield soft(name, pair)

    return (*of_teachers(), *of_courses())


def _workload(times: Times) -> tuple[int, int, int]:
    """The days used, and the most slots taught and spanned on a day, were all weeks alike."""
    days = [on for day in range(DAYS) if (on := times.days >> day & 1 == 1).any()]
    ends = times.start + times.length
    load = max(int(times.length[on].sum()) for on in days)
    return len(days), load, max(int(ends[on].max() - times.start[on].min()) for on in days)


def _pair_rules(times: Times, rooms: list[int]) -> dict[str, bool]:
    """Rules that a course might put on two classes, and whether these two surely keep each."""
    (days, other_days), (weeks, other_weeks) = times.days.tolist(), times.weeks.tolist()
    (start, other_start), (end, other_end) = (
        times.start.tolist(),
        (times.start + times.length).tolist(),
    )
    # `bits & -bits` is the lowest bit: the first week, or the first day.
    first = weeks & -weeks, days & -days, end
    second = other_weeks & -other_weeks, other_days & -other_days, other_start
    rules = {
        "SameDays": days == other_days,
        "DifferentDays": not days & other_days,
        "SameStart": start == other_start,
        "SameTime": (start, end) == (other_start, other_end),
        "DifferentTime": end <= other_start or other_end <= start,
        "NotOverlap": not overlaps(times, times, 0)[1],
        "Precedence": first <= second,
    }
    return rules if NO_ROOM in rooms else rules | {"SameRoom": rooms[0] == rooms[1]}
