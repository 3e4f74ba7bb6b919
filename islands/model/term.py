"""Making a problem from ITC-2019's offerings."""

from numpy.typing import ArrayLike

from islands.model.arrays import Flags, relation
from islands.model.offerings import Offerings, Times
from islands.model.problem import Problem
from islands.model.week import Week
from islands.model.weights import Weights


def term_problem(
    name: str, offerings: Offerings, capacity: ArrayLike, **names: tuple[str, ...]
) -> Problem:
    """`names` are those of the events, rooms and students. Any left out are numbered from 1."""
    students, classes = offerings.requests.shape[0], len(offerings.limit)
    counts = {"events": classes, "rooms": len(offerings.travel), "students": students}
    names = {key: numbered(count) for key, count in counts.items()} | names
    return Problem.build(
        name=name,
        source="itc2019",
        week=Week.of_lengths(*[1] * offerings.days),
        enrolment=relation([], [], (students, classes)),
        capacity=capacity,
        weights=Weights(last_slot=0, three_in_a_row=0, single_class=0, same_day=0),
        offerings=offerings,
        **names,
    )


def numbered(count: int) -> tuple[str, ...]:
    """Identifiers as the competition's files have them."""
    return tuple(map(str, range(1, count + 1)))


def overlaps(many: Times, times: Times, time: int) -> Flags:
    """Which of `many` overlap one of `times`."""
    start, end = times.start[time], times.start[time] + times.length[time]
    share_a_date = (many.days & times.days[time] != 0) & (many.weeks & times.weeks[time] != 0)
    return share_a_date & (many.start < end) & (start < many.start + many.length)
