"""The 19 distribution types."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from islands.checker.attendance import following, ones
from islands.checker.itc2019.placement import (
    ClassPlacement,
    Places,
    share_a_date,
    too_close,
    travel_between,
)
from islands.model.arrays import Flags
from islands.model.offerings import Distribution, Offerings

Span = tuple[int, int]  # start and end


def _nested(a: np.ndarray, b: np.ndarray) -> Flags:
    return (a & b == a) | (a & b == b)


def _precedes(a: Places, b: Places) -> Flags:
    """By first week, then first day, then time. `x & -x` is the lowest bit of x."""
    weeks = (b.weeks & -b.weeks) - (a.weeks & -a.weeks)
    days = (b.days & -b.days) - (a.days & -a.days)
    return np.where(weeks != 0, weeks > 0, np.where(days != 0, days > 0, a.end <= b.start))


# Whether a pair passes, with `a` listed first. `slots` is the type's parameter, or the travel time.
PAIR_RULES: dict[str, Callable[[Places, Places, np.ndarray | int], Flags]] = {
    "SameStart": lambda a, b, _: a.start == b.start,
    "SameTime": lambda a, b, _: (a.start - b.start) * (a.end - b.end) <= 0,
    "DifferentTime": lambda a, b, _: (a.end <= b.start) | (b.end <= a.start),
    "SameDays": lambda a, b, _: _nested(a.days, b.days),
    "DifferentDays": lambda a, b, _: a.days & b.days == 0,
    "SameWeeks": lambda a, b, _: _nested(a.weeks, b.weeks),
    "DifferentWeeks": lambda a, b, _: a.weeks & b.weeks == 0,
    "Overlap": lambda a, b, _: too_close(a, b),
    "NotOverlap": lambda a, b, _: ~too_close(a, b),
    "SameRoom": lambda a, b, _: a.room == b.room,
    "DifferentRoom": lambda a, b, _: a.room != b.room,
    "SameAttendees": lambda a, b, slots: ~too_close(a, b, slots),
    "Precedence": lambda a, b, _: _precedes(a, b),
    "WorkDay": lambda a, b, slots: (
        ~share_a_date(a, b) | (np.maximum(a.end, b.end) - np.minimum(a.start, b.start) <= slots)
    ),
    "MinGap": lambda a, b, slots: ~too_close(a, b, slots),
}


def _blocks(spans: Sequence[Span], gap: int) -> list[list[int]]:
    """The first start, last start and end of each run of classes at most `gap` slots apart."""
    blocks: list[list[int]] = []
    for start, end in spans:
        if blocks and start <= blocks[-1][2] + gap:
            blocks[-1][1:] = start, max(end, blocks[-1][2])
        else:
            blocks.append([start, start, end])
    return blocks


# The excess of one date's classes, which are sorted by start. MaxBlock spares a block whose classes
# all start together, as the organisers' solver does.
DATE_RULES: dict[str, Callable[..., int]] = {
    "MaxDayLoad": lambda spans, most: sum(end - start for start, end in spans) - most,
    "MaxBreaks": lambda spans, most, gap: len(_blocks(spans, gap)) - 1 - most,
    "MaxBlock": lambda spans, most, gap: sum(
        first < last and end - first > most for first, last, end in _blocks(spans, gap)
    ),
}


def passes(offerings: Offerings, rule: str, a: Places, b: Places, slots: np.ndarray | int) -> Flags:
    if rule == "SameAttendees":
        slots = travel_between(offerings, a, b)
    return PAIR_RULES[rule](a, b, slots)


def group_excess(distribution: Distribution, places: Places) -> int:
    """For a type that looks at all its classes together, and the places of those classes."""
    if distribution.type == "MaxDays":
        days = int(np.bitwise_or.reduce(places.days)).bit_count()
        return max(0, days - distribution.parameters[0])
    columns = places.start, places.end, places.days, places.weeks
    by_day = defaultdict(list)
    for start, end, days, weeks in sorted(zip(*(c.tolist() for c in columns), strict=True)):
        for day in ones(days):
            by_day[day].append((weeks, (start, end)))
    term = ones(int(np.bitwise_or.reduce(places.weeks)))
    dates = Counter(
        tuple(span for weeks, span in classes if weeks >> week & 1)
        for classes in by_day.values()
        for week in term
    )
    excess, parameters = DATE_RULES[distribution.type], distribution.parameters
    return sum(max(0, excess(spans, *parameters)) * count for spans, count in dates.items())


def failing_pairs(placement: ClassPlacement, numbers: Sequence[int]) -> Iterator[np.ndarray]:
    """Batches of [pair, 3]: one of these distributions, and two of its classes that fail it."""
    offerings, by_type = placement.offerings, defaultdict(list)
    for number in numbers:
        if offerings.distributions[number].type in PAIR_RULES:
            by_type[offerings.distributions[number].type].append(number)
    for rule, own in by_type.items():
        chosen = [offerings.distributions[number] for number in own]
        classes = np.array([member for each in chosen for member in each.classes], np.int64)
        group = np.repeat(np.arange(len(own)), [len(each.classes) for each in chosen])
        group, classes = group[placement.timed[classes]], classes[placement.timed[classes]]
        slots, number_of = np.array([(*each.parameters, 0)[0] for each in chosen]), np.array(own)
        later = np.searchsorted(group, group, "right") - np.arange(len(group)) - 1
        for first, second in following(later):
            a, b = placement.places.at(classes[first]), placement.places.at(classes[second])
            fails = ~passes(offerings, rule, a, b, slots[group[first]])
            yield np.column_stack([number_of[group[first]], classes[first], classes[second]])[fails]


def excesses(placement: ClassPlacement) -> list[int]:
    """[distribution] How badly it is broken, in its own unit: pairs, days, slots or blocks."""
    distributions = placement.offerings.distributions
    amounts = np.zeros(len(distributions), np.int64)
    for pairs in failing_pairs(placement, range(len(distributions))):
        np.add.at(amounts, pairs[:, 0], 1)
    for number, distribution in enumerate(distributions):
        if distribution.type not in PAIR_RULES:
            classes = np.array(distribution.classes, np.int64)
            places = placement.places.at(classes[placement.timed[classes]])
            amounts[number] = group_excess(distribution, places)
    return amounts.tolist()


def charge(offerings: Offerings, distribution: Distribution, excess: int) -> int:
    """What a soft distribution costs, before the weight of that part of the cost."""
    weeks = offerings.weeks if distribution.type in DATE_RULES else 1
    return (distribution.penalty or 0) * excess // weeks
