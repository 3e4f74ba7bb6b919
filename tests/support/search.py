"""Random problems with every kind of rule, and islands to run on them."""

from dataclasses import replace

import numpy as np

from islands.checker.score import score
from islands.config.budget import Budget
from islands.config.load import load_config
from islands.model.arrays import relation
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.model.week import DAY_NAMES, Period, Week
from islands.model.weights import Weights
from islands.solvers.jit.rng import new_rng
from islands.solvers.kempe.local_search import LocalSearch
from islands.solvers.registry import new_island


def random_problem(seed, week=None):
    """Perhaps impossible. Sizes straddle the widths of the kernels' words and vectors."""
    random = np.random.default_rng(seed)
    days, longest = int(random.integers(1, 8)), random.choice([2, 6, 24])
    numbers = [
        np.flatnonzero(np.append(random.random(longest - 1) < 0.8, True)) for _ in range(days)
    ]
    periods = tuple(Period(day, int(n) + 1) for day in range(days) for n in numbers[day])
    week = week or Week(DAY_NAMES[:days], periods)
    slots, rooms = week.slots, int(random.choice([1, 3, 10, 31, 32, 64, 70, 130]))
    events = int(np.clip(slots * rooms * random.choice([0.2, 0.5]), 2, 200))
    students, teachers = int(random.choice([0, 5, 70, 600])), int(random.integers(4))
    meetings = random.choice([0, 1, 1, 1, 2, 3], events)
    count = int(meetings.sum())

    def some(*shape, share=0.1):
        return random.random(shape) < share * random.integers(2)

    def attendance(people):
        # Neighbouring events share their people, which leaves the conflicts sparse.
        own = random.integers(events, size=(people, 1)) + random.integers(6, size=(people, 4))
        return relation(np.arange(people).repeat(4), own.ravel() % events, (people, events))

    pinned = np.where(some(count), random.integers(slots, size=count), -1)
    problem = Problem.build(
        week=week,
        meetings=meetings,
        capacity=random.integers(5, 40, rooms),
        seats=random.integers(30, size=events),
        offers=random.random((rooms, 2)) < 0.6,
        needs=some(events, 2, share=0.3),
        enrolment=attendance(students),
        teaching=attendance(teachers),
        group_size=random.choice([1, 1, 1, 2, 25], students),
        closed=some(slots),
        event_unavailable=some(events, slots, share=0.3),
        room_unavailable=some(rooms, slots, share=0.3),
        student_unavailable=some(students, slots, share=0.002),
        teacher_unavailable=some(teachers, slots),
        order=random.integers(events, size=(random.integers(events // 4 + 1), 2)),
        pinned_slot=pinned,
        pinned_room=np.where((pinned >= 0) & some(count, share=0.5), rooms - 1, -1),
        weights=Weights(**{rule: int(random.integers(5)) for rule in Weights.model_fields}),
    )
    if random.random() < 0.7:
        return problem
    earlier = random.integers(-1, slots, count).astype(np.int32)
    if random.random() < 0.5:
        problem = replace(problem, weights=problem.weights.model_copy(update={"moved": "auto"}))
    return replace(problem, previous=Timetable(earlier, np.where(earlier < 0, -1, 0)))


def search_for(problem, seed=0):
    search = LocalSearch(problem, True, new_rng(np.random.SeedSequence(seed)))
    search.load(Timetable.empty(problem.meeting_count).slots)
    return search


def moves_made(problem, timetable):
    """How many meetings could have had one of their event's earlier slots, and do not."""
    if problem.previous is None:
        return 0
    moves = 0
    for first, stop in zip(problem.first_meeting[:-1], problem.first_meeting[1:], strict=True):
        earlier = set(problem.previous.slots[first:stop]) - {-1}
        moves += len(earlier - set(timetable.slots[first:stop]))
    return moves


def price_of_a_move(problem):
    """For "auto", one more than if every class broke every soft rule for all its people."""
    weights = problem.weights
    if weights.moved != "auto":
        return weights.moved
    worst = weights.last_slot + weights.three_in_a_row + weights.single_class + weights.same_day
    return 1 + sum(worst * max(1, int(problem.people[event])) for event in problem.event_of)


def assert_honest(problem, individual):
    """The checker, which shares no code with the search, must agree with all its figures."""
    checked = score(problem, individual.timetable)
    assert checked.hard == 0
    assert (checked.unplaced, checked.distance) == (individual.unplaced, individual.distance)
    moves = moves_made(problem, individual.timetable)
    assert individual.cost == checked.soft + moves * price_of_a_move(problem)


def island_for(problem, steps, *settings, seed=1, index=0, starts=()):
    config = load_config("default", settings)
    return new_island(problem, config, Budget(steps=steps), seed, index, starts)


def best_of(problem, steps, *settings, seed=1):
    return island_for(problem, steps, *settings, seed=seed).advance(1, np.inf).best


def migrate(islands):
    """One migration round a ring, as a run would carry it out. Parts go to every island."""
    sent = [island.emigrants(1)[0] for island in islands]
    for index, island in enumerate(islands):
        whole = [] if sent[index - 1].part else [sent[index - 1]]
        island.receive(whole + [each for each in sent if each.part], "worse")


def run_together(problem, count, steps, *settings):
    """The best timetable of several islands."""
    islands = [island_for(problem, steps, *settings, index=index) for index in range(count)]
    for epoch in range(1, 51):
        statuses = [island.advance(epoch * 0.02, np.inf) for island in islands]
        migrate(islands)
    return min((status.best for status in statuses), key=lambda best: best.fitness)
