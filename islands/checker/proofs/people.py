"""Students and teachers with more meetings than slots."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from islands.checker.proofs.demand import Demand
from islands.checker.proofs.finding import Finding
from islands.checker.proofs.flow import starved
from islands.checker.rows import closure_rows
from islands.checker.wording import event_names, listed, named
from islands.counting import counted
from islands.model.arrays import Flags, Relation

PEOPLE_PER_FLOW = 2_000


class People(NamedTuple):
    noun: str
    names: tuple[str, ...]
    events: Relation  # [person, event]


def overloaded_people(demand: Demand) -> Iterator[Finding]:
    """Meetings with no choice are left out of the finer count."""
    problem = demand.problem
    for people, bound in (
        (People("teacher", problem.teachers, problem.teaching), True),
        (People("student", problem.students, problem.enrolment), ~demand.openings.excused),
    ):
        load = demand.load(people.noun)[0] * bound
        free = demand.free(people.noun).sum(axis=1)
        yield from _over_the_week(demand, people, load, free)
        yield from _over_part_of_it(demand, people, (load <= free) & bound)


def _over_the_week(
    demand: Demand, people: People, load: np.ndarray, free: np.ndarray
) -> Iterator[Finding]:
    same_figures = defaultdict(list)
    for person in np.flatnonzero(load > free).tolist():
        same_figures[load[person], free[person]].append(person)
    for (meetings, slots), who in same_figures.items():
        events = np.unique(people.events[who].indices)
        events = events[demand.meets[events]]
        limit = "the week has" if slots == demand.problem.week.slots else "they are available in"
        detail = f", but {limit} only {counted(slots, 'slot')}"
        rows = closure_rows(demand.problem, people.noun, who, demand.weeks)
        yield _finding(demand, people, who, meetings, events, detail, rows)


def _over_part_of_it(demand: Demand, people: People, doubtful: Flags) -> Iterator[Finding]:
    """Here a meeting of several periods is taken as that many meetings."""
    problem, choices = demand.problem, demand.choices
    who, meetings = demand.units_of(people.events).nonzero()
    options = choices.sum(axis=1)
    keep = doubtful[who] & (options[meetings] > 0)
    # A meeting with as many slots as the person has meetings can always be placed last.
    while True:
        who, meetings = who[keep], meetings[keep]
        keep = options[meetings] < np.bincount(who)[who]
        if keep.all():
            break
    same_meetings = defaultdict(list)
    starts = np.flatnonzero(np.diff(who, prepend=-1))
    for person, own in zip(who[starts].tolist(), np.split(meetings, starts)[1:], strict=True):
        same_meetings[tuple(own.tolist())].append(person)
    schedules = list(same_meetings)
    same_proof: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for first in range(0, len(schedules), PEOPLE_PER_FLOW):
        for schedule, crowd in _crowds(schedules[first : first + PEOPLE_PER_FLOW], choices):
            same_proof[crowd] += same_meetings[schedule]
    for crowd, sharing in same_proof.items():
        slots = np.flatnonzero(choices[list(crowd)].any(axis=0))
        detail = (
            f" that can use only {counted(len(slots), 'slot')} between them: "
            f"{listed(slots, problem.week.label)}"
        )
        events = np.unique(demand.event[list(crowd)])
        yield _finding(
            demand,
            people,
            sorted(sharing),
            len(crowd),
            events,
            detail,
            demand.rows(np.array(crowd)),
        )


def _crowds(
    schedules: list[tuple[int, ...]], choices: Flags
) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Each schedule that cannot be kept, with those of its meetings that outnumber their slots."""
    meetings, week_length = np.concatenate(schedules), choices.shape[1]
    owner = np.repeat(np.arange(len(schedules)), [len(schedule) for schedule in schedules])
    takers, slots = choices[meetings].nonzero()
    demand, supply = np.ones(len(meetings), int), np.ones(len(schedules) * week_length, int)
    short, _ = starved(demand, supply, takers, owner[takers] * week_length + slots)
    owner, meetings = owner[short], meetings[short]
    starts = np.flatnonzero(np.diff(owner, prepend=-1))
    for index, crowd in zip(owner[starts], np.split(meetings, starts)[1:], strict=True):
        yield schedules[index], tuple(crowd.tolist())


def _finding(
    demand: Demand,
    people: People,
    who: list[int],
    meetings: int,
    events: np.ndarray,
    detail: str,
    rows: list[str],
) -> Finding:
    problem = demand.problem
    subject = named(people.noun.capitalize(), people.names, who)
    message = (
        f"{subject} {'has' if len(who) == 1 else 'each have'} {demand.openings.amount(meetings)}"
        f"{demand.when}{detail}."
    )
    if events.size:
        message += f" This concerns {event_names(problem, events)}."
    involved = {f"{people.noun}s": who}
    return Finding.about(
        problem, f"{people.noun}_overloaded", message, rows, events=events, **involved
    )
