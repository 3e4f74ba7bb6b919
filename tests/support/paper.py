"""Small problems for the paper's operators, and their rules restated in plain Python."""

from itertools import combinations, pairwise

import numpy as np
from hypothesis import strategies

from islands.model.arrays import NOWHERE, relation
from islands.model.problem import Problem
from islands.model.week import DAY_NAMES, Period, Week
from islands.model.weights import Weights
from islands.solvers.paper import kernels
from islands.solvers.paper.tables import MOVE_NAMES, build_rules, empty_state

PLENTY = 10**9


def small_problem(events, students=(), *, days=(9,) * 5, rooms=None, only=None, **given):
    """Each student is a list of events. `only` gives the slots that some events are limited to."""
    pairs = [(student, event) for student, taken in enumerate(students) for event in taken]
    who, what = np.array(pairs, int).reshape(-1, 2).T
    unavailable = np.zeros((events, sum(days)), bool)
    for event, slots in (only or {}).items():
        unavailable[event] = ~np.isin(np.arange(sum(days)), slots)
    return Problem.build(
        enrolment=relation(who, what, (len(students), events)),
        capacity=[99] * events if rooms is None else rooms,
        week=Week.of_lengths(*days),
        event_unavailable=unavailable,
        **given,
    )


@strategies.composite
def random_problems(draw):
    """Odd weeks with breaks, teachers, groups, repeats, order, weights and up to 64 rooms."""
    random = np.random.default_rng(draw(strategies.integers(0, 2**32)))
    events, students, teachers = random.integers(1, 9), random.integers(0, 7), random.integers(3)
    rooms, days = random.choice([1, 2, 3, 4, 64]), random.integers(1, 4)
    periods = [
        Period(day, int(number))
        for day in range(days)
        for number in np.sort(random.choice(6, random.integers(1, 7), replace=False))
        + random.choice([1, 19])
    ]
    slots, strictness = len(periods), random.choice([0, 0, 0.1])

    def chosen(rows):
        return relation(*np.nonzero(random.random((rows, events)) < 0.3), (rows, events))

    room_unavailable = random.random((rooms, slots)) < strictness
    room_unavailable[:-4] = True  # so that the word's highest bits are fought over
    return Problem.build(
        week=Week(DAY_NAMES[:days], tuple(periods)),
        enrolment=chosen(students),
        teaching=chosen(teachers),
        meetings=random.choice([0, 1, 1, 1, 1, 2, 3], events),
        group_size=random.integers(1, 4, students),
        capacity=random.integers(4, 20, rooms),
        offers=random.random((rooms, 2)) < 0.8,
        needs=random.random((events, 2)) < 0.2,
        event_unavailable=random.random((events, slots)) < strictness,
        teacher_unavailable=random.random((teachers, slots)) < strictness,
        room_unavailable=room_unavailable,
        order=random.integers(events, size=(random.choice([0, 0, 1, 2]), 2)),
        weights=Weights(
            **{
                rule: int(random.integers(4))
                for rule in ("last_slot", "three_in_a_row", "single_class", "same_day")
            }
        ),
    )


class Kernels:
    """The compiled local search on one problem. After a call, its results are attributes."""

    def __init__(self, problem, seed=0):
        self.rules = build_rules(problem)
        self.state = empty_state(problem, self.rules, np.random.SeedSequence(seed))

    def hold(self, slots):
        return self.improve(slots, moves=0)

    def ls1(self, slots, moves=PLENTY, trials=PLENTY):
        return self.improve(slots, moves, trials)

    def ls2(self, slots, sample=None):
        return self.improve(slots, moves=0, sample=sample or len(self.state.size))

    def improve(self, slots, moves, trials=PLENTY, sample=0):
        slots = np.array(slots, np.int32)
        rooms = np.empty_like(slots)
        self.state.tally.fill(0)
        arguments = self.rules, self.state, slots, rooms, moves, trials, sample
        self.hard, self.soft = kernels.improve(*arguments)
        self.slots, self.rooms = slots.tolist(), rooms.tolist()
        tried, kept = self.state.tally.T.tolist()
        self.tried = {name: count for name, count in zip(MOVE_NAMES, tried, strict=True) if count}
        self.kept = {name: count for name, count in zip(MOVE_NAMES, kept, strict=True) if count}
        return self


class Plain:
    """Costs recounted from nothing, as local search counts them: a roomless meeting is 1."""

    def __init__(self, problem):
        self.problem, self.event = problem, problem.event_of.tolist()
        self.meetings = range(problem.meeting_count)
        self.students = [np.flatnonzero(row[self.event]) for row in problem.enrolment.toarray()]
        teachers = [np.flatnonzero(row[self.event]) for row in problem.teaching.toarray()]
        self.siblings = [np.flatnonzero(problem.event_of == event) for event in set(self.event)]
        self.apart = [
            pair
            for taken in self.students + teachers + self.siblings
            for pair in combinations(taken.tolist(), 2)
        ]
        order = set(map(tuple, problem.order.tolist()))
        self.ordered = [
            (first, second)
            for first in self.meetings
            for second in self.meetings
            if (self.event[first], self.event[second]) in order
        ]

    def costs(self, slots):
        hard = len(self.hard_breaches(slots)) + self.roomless(slots)
        return hard, sum(cost for cost, _ in self.soft_breaches(slots))

    def hard_breaches(self, slots):
        """The meetings in each violation, rooms apart."""
        available = self.problem.available
        return [
            *((a, b) for a, b in self.apart if slots[a] == slots[b]),
            *((a, b) for a, b in self.ordered if slots[a] >= slots[b]),
            *((a,) for a in self.meetings if not available[self.event[a], slots[a]]),
        ]

    def roomless(self, slots):
        holder = {}

        def seat(meeting, seen):
            slot = slots[meeting]
            usable = self.problem.suitable[self.event[meeting]]
            for room in np.flatnonzero(usable & ~self.problem.room_unavailable[:, slot]):
                if room not in seen:
                    seen.add(room)
                    if (slot, room) not in holder or seat(holder[slot, room], seen):
                        holder[slot, room] = meeting
                        return True
            return False

        return sum(not seat(meeting, set()) for meeting in self.meetings)

    def soft_breaches(self, slots):
        """(Cost, the meetings involved) for each breach."""
        week, weights = self.problem.week, self.problem.weights
        for taken, people in zip(self.students, self.problem.group_size.tolist(), strict=True):
            classes = {}
            for meeting in taken:
                period = week.periods[slots[meeting]]
                classes.setdefault((period.day, period.number), []).append(meeting)
            for (day, number), held in classes.items():
                if week.last[slots[held[0]]]:
                    yield people * weights.last_slot, held
                if sum(other == day for other, _ in classes) == 1:
                    yield people * weights.single_class, held
                if (day, number + 1) in classes and (day, number + 2) in classes:
                    run = held + classes[day, number + 1] + classes[day, number + 2]
                    yield people * weights.three_in_a_row, run
        for siblings in self.siblings:
            people = max(1, int(self.problem.people[self.event[siblings[0]]]))
            for day in range(len(week.days)):
                held = [meeting for meeting in siblings if week.day[slots[meeting]] == day]
                if len(held) > 1:
                    yield people * weights.same_day * (len(held) - 1), held

    def involved(self, slots, matched):
        """The meetings that LS1 may start a move with, given the matching's rooms."""
        if self.costs(slots)[0] == 0:
            return {meeting for cost, held in self.soft_breaches(slots) if cost for meeting in held}
        roomless = [meeting for meeting in self.meetings if matched[meeting] == NOWHERE]
        rivals = {
            meeting
            for meeting in self.meetings
            for other in roomless
            if slots[meeting] == slots[other]
            and self.problem.suitable[self.event[other], matched[meeting]]
        }
        return rivals.union(roomless, *self.hard_breaches(slots))

    def trials(self, slots, listed, place):
        """The timetables that LS1 tries for a listed meeting, in the paper's order."""
        meeting, others = listed[place], listed[place + 1 :] + listed[:place]
        week = self.problem.week.slots
        for step in range(1, week):
            yield [*slots[:meeting], (slots[meeting] + step) % week, *slots[meeting + 1 :]]
        cycles = [(meeting, other) for other in others]
        for second, third in pairwise(others):
            cycles += [(meeting, second, third), (meeting, third, second)]
        for cycle in cycles:
            if len({slots[member] for member in cycle}) == len(cycle):
                trial = list(slots)
                for member, following in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                    trial[member] = slots[following]
                yield trial
