"""Order rules that go round in a circle, or do not fit into the week."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from islands.checker.arrays import meetings_of, tally
from islands.checker.proofs.finding import Finding
from islands.checker.proofs.openings import Openings
from islands.checker.rows import order_row, pin_rows
from islands.checker.wording import event_name
from islands.counting import counted
from islands.model.arrays import NOWHERE, Relation, row
from islands.model.problem import Problem

LONGEST_CHAIN_SHOWN = 12


def impossible_order(openings: Openings) -> Iterator[Finding]:
    problem = openings.problem
    # An event that never meets orders nothing, and so passes no order on.
    order = problem.order[(problem.meetings[problem.order] > 0).all(axis=1)]
    if not order.size:
        return
    successors = tally(order[:, 0], order[:, 1], (len(problem.events),) * 2)
    cycles = list(_cycles(problem, successors))
    yield from cycles or _overlong_chains(openings, successors.T.tocsr())


def _cycles(problem: Problem, successors: Relation) -> Iterator[Finding]:
    """One cycle from each strongly connected set of events."""
    _, component = connected_components(successors, connection="strong")
    before, after = successors.nonzero()
    inside = np.flatnonzero(component[before] == component[after])
    within = tally(before[inside], after[inside], successors.shape).astype(np.float64)
    for edge in inside[np.unique(component[before[inside]], return_index=True)[1]]:
        _, parent = breadth_first_order(within, after[edge])
        cycle = [before[edge]]
        while cycle[-1] != after[edge]:
            cycle.append(parent[cycle[-1]])
        events = [before[edge], *reversed(cycle)]
        message = f"The order rules form a cycle: {_chain(problem, events)}. Remove one of them."
        yield Finding.about(problem, "order_cycle", message, _rows(problem, events), events=cycle)


def _overlong_chains(openings: Openings, predecessors: Relation) -> Iterator[Finding]:
    """Put every event as early as it can go, and see which ones run out of week."""
    problem = openings.problem
    later = np.flatnonzero(np.diff(predecessors.indptr)).tolist()
    graph = {event: row(predecessors, event).tolist() for event in later}
    finish: dict[int, int] = {}  # the earliest slot in which an event can end
    held_up_by: dict[int, int] = {}
    for event in TopologicalSorter(graph).static_order():
        start = 0
        if earlier := [other for other in graph.get(event, ()) if other in finish]:
            held_up_by[event] = max(earlier, key=finish.__getitem__)
            start = finish[held_up_by[event]] + 1
        slots = start + np.flatnonzero(openings.usable[event, start:])
        meetings = np.arange(*problem.first_meeting[event : event + 2])
        pinned = meetings[problem.pinned_slot[meetings] != NOWHERE]
        pins, needed = problem.pinned_slot[pinned], openings.periods[event]
        if np.any(pins < start):
            fault = f"is pinned to {problem.week.label(pins.min())}"
        elif len(slots) < needed:
            fault = f"then has {counted(len(slots), 'slot')} left for {openings.amount(needed)}"
        else:
            ends = pins + openings.duration[pinned] - 1
            finish[event] = int(
                np.minimum(ends, problem.week.slots - 1).max(initial=slots[needed - 1])
            )
            continue
        if earlier and openings.usable[event].sum() >= needed:
            chain = [event]
            while chain[-1] in held_up_by:
                chain.append(held_up_by[chain[-1]])
            message = (
                f"The order {_chain(problem, chain[::-1])} cannot be kept: "
                f"{event_name(problem, chain[1])} cannot be over until "
                f"{problem.week.label(start - 1)}, and {event_name(problem, event)} {fault}."
            )
            pinned_rows = pin_rows(problem, meetings_of(problem, np.array(chain))[0].tolist())
            rows = *_rows(problem, chain[::-1]), *pinned_rows
            yield Finding.about(problem, "order_chain", message, rows, events=chain)


def _rows(problem: Problem, events: list[int]) -> list[str]:
    return [order_row(problem, *pair) for pair in pairwise(events)]


def _chain(problem: Problem, events: list[int]) -> str:
    names = [event_name(problem, event) for event in events]
    if len(names) > LONGEST_CHAIN_SHOWN:
        names[5:-5] = [f"{len(names) - 10:,} others"]
    return " before ".join(names)
