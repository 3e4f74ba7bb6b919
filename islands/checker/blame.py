"""The rows of a problem that are most to blame for a timetable not being feasible."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from islands.checker.blocked import Blocked, explain_unplaced
from islands.checker.entries import Breach, Hindrance
from islands.checker.violations import violations
from islands.checker.wording import listed, meeting_name
from islands.counting import counted
from islands.model.problem import Problem
from islands.model.timetable import Timetable

MOST_ROWS = 5
LEAST_SHARE = 0.2  # of the blame that the first row gets

# The first thing to say of a search that ends with no feasible timetable and no finding.
NO_PROOF = (
    "The search found no feasible timetable, but nothing shows that none exists. "
    "More time may help."
)


@dataclass(frozen=True)
class Blame:
    """Evidence from one timetable, and no proof that relaxing the row is needed or enough."""

    row: str
    meetings: tuple[int, ...]  # that it keeps out, or that break it
    message: str

    def __str__(self) -> str:
        return self.message


def blame_heading(proved: bool, searched: bool = False) -> str:
    """Without proof that the problem is impossible, no row may be called the cause."""
    if proved:
        return "Most to blame"
    where = "the search was" if searched else "this timetable is"
    return f"Where {where} stuck (another timetable may keep these rows)"


def blame(problem: Problem, timetable: Timetable) -> list[Blame]:
    """The few rows to relax first, the likeliest first. There are none if it is feasible."""
    return weigh(problem, violations(problem, timetable), explain_unplaced(problem, timetable))


def weigh(problem: Problem, broken: Sequence[Breach], blocked: Sequence[Blocked]) -> list[Blame]:
    """A row gets a point each time that it is broken, and up to one for each meeting kept out."""
    points: dict[str, float] = defaultdict(float)
    breakers: dict[str, list[Breach]] = defaultdict(list)
    kept_out: dict[str, list[tuple[Blocked, Hindrance]]] = defaultdict(list)
    for violation in broken:
        for row in violation.rows:
            points[row] += 1 / len(violation.rows)
            breakers[row].append(violation)
    for event in blocked:
        for hindrance in event.hindrances:
            points[hindrance.row] += hindrance.share * len(event.meetings)
            kept_out[hindrance.row].append((event, hindrance))
    ranked = sorted(points, key=lambda row: -points[row])[:MOST_ROWS]
    return [
        _blame(problem, row, breakers[row], kept_out[row])
        for row in ranked
        if points[row] >= LEAST_SHARE * points[ranked[0]]
    ]


def _blame(
    problem: Problem, row: str, broken: list[Breach], kept_out: list[tuple[Blocked, Hindrance]]
) -> Blame:
    def names(meetings: list[int]) -> str:
        return listed(meetings, lambda meeting: meeting_name(problem, meeting), most=3)

    alone = [meeting for event, found in kept_out if found.alone for meeting in event.meetings]
    partly = [meeting for event, found in kept_out if not found.alone for meeting in event.meetings]
    evidence = [f"broken {counted(len(broken), 'time')}"] if broken else []
    if alone:
        evidence.append(f"it alone closes a place to {names(alone)}")
    if partly:
        evidence.append(f"it rules out some of the times for {names(partly)}")
    meetings = {*alone, *partly, *(meeting for found in broken for meeting in found.meetings)}
    opening = row[0].upper() + row[1:]
    return Blame(row, tuple(sorted(meetings)), f"{opening}: {'; '.join(evidence)}.")
