"""The hard rules that need no row of `rules`, each as a count or as whatever breaks it."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import maximum_bipartite_matching

from islands.checker.attendance import entries, following, meetings_of, sectioned, tally
from islands.checker.tables.calendar import DAY
from islands.checker.tables.placement import KINDS, Diaries, Placement
from islands.model.arrays import NO_ROOM, NOWHERE


def count_hard(placement: Placement) -> dict[str, int]:
    sections = section_faults(placement)
    return {
        "unsuitable_rooms": len(in_unsuitable_rooms(placement)),
        **{f"{kind}_clashes": clashing_pairs(exclusive(placement, kind)) for kind in KINDS},
        "unavailable": len(in_unavailable_slots(placement)),
        "misordered": len(misordered_pairs(placement)),
        "broken_pins": len(broken_pins(placement)),
        "wrong_times": len(at_wrong_times(placement)),
        "travel": sum(len(rushed(placement, kind)) for kind in ("teacher", "student")),
        "unsectioned": len(sections.left_out),
        "wrong_sections": len(sections.in_several) + len(sections.unasked),
        "overfull_sections": len(sections.overfull),
    }


def exclusive(placement: Placement, kind: str) -> Diaries:
    """The diaries in which no two meetings may overlap."""
    diaries = placement.diaries(kind)
    if kind == "student":
        return diaries.where(~placement.calendar.excused[diaries.owner])
    return diaries


def clashing_pairs(diaries: Diaries) -> int:
    overlaps, weeks = diaries.overlaps(), diaries.placement.weeks[diaries.meeting]
    if np.bitwise_and.reduce(weeks):
        return int(overlaps.sum())
    return sum(int(np.count_nonzero(weeks[a] & weeks[b])) for a, b in following(overlaps))


def in_unsuitable_rooms(placement: Placement) -> np.ndarray:
    problem, extras, meetings = placement.problem, placement.extras, placement.housed
    events, rooms = placement.event[meetings], placement.room[meetings]
    unfit = (problem.needs[events] & ~problem.offers[rooms]).any(axis=1)
    unfit |= (placement.seats[events] > problem.capacity[rooms]) & ~extras.soft_seats[events]
    if problem.extras is not None:
        listed = extras.listed_rooms[events, rooms]
        unfit |= extras.roomless[events] | (np.any(extras.listed_rooms, axis=1)[events] & ~listed)
        pinned = problem.pinned_room != NOWHERE
        pins = placement.event[pinned] * len(problem.rooms) + problem.pinned_room[pinned]
        entitled = listed | np.isin(events * len(problem.rooms) + rooms, pins)
        entitled |= (extras.reserved_for[rooms] & problem.needs[events]).any(axis=1)
        unfit |= np.any(extras.reserved_for, axis=1)[rooms] & ~entitled
    homeless = placement.placed & (placement.room == NO_ROOM) & ~extras.roomless[placement.event]
    return np.union1d(meetings[unfit], np.flatnonzero(homeless))


def at_wrong_times(placement: Placement) -> np.ndarray:
    """Meetings that start where they may not, or run into a break or past the end of the day."""
    overruns = placement.periods & ~placement.calendar.periods[placement.day] != 0
    may_start = placement.extras.starts[placement.event, placement.timetable.slots]
    return np.flatnonzero(placement.placed & (overruns | ~may_start))


def in_unavailable_slots(placement: Placement) -> np.ndarray:
    calendar, barred = placement.calendar, np.zeros(len(placement.room), bool)
    for weeks in calendar.unlike_weeks if calendar.barred else [calendar.term]:
        for kind in KINDS:
            never = calendar.never(kind, weeks)
            if never.any():
                diaries = placement.diaries(kind).during(weeks)
                barred[diaries.meeting[never.ravel()[diaries.cell] & diaries.periods != 0]] = True
    return np.flatnonzero(barred)


def misordered_pairs(placement: Placement) -> np.ndarray:
    """[pair, 2] Meetings of which the first should end before the second starts, and does not."""
    problem = placement.problem
    order = np.unique(problem.order, axis=0)
    firsts, pair = meetings_of(problem, order[:, 0])
    seconds, first = meetings_of(problem, order[pair, 1])
    firsts, midnight = firsts[first], placement.day * DAY
    wrong = (midnight + placement.end)[firsts] > (midnight + placement.start)[seconds]
    wrong &= placement.placed[firsts] & placement.placed[seconds]
    return np.column_stack([firsts, seconds])[wrong]


def broken_pins(placement: Placement) -> np.ndarray:
    """Meetings whose pins are not kept.

    With extras, any meeting of the same event and length may keep a pin, but only one each. An
    unplaced meeting could still keep any.
    """
    problem, pins = placement.problem, placement.calendar.pins
    places = np.column_stack([placement.day, placement.start, placement.room])

    def keeps(meetings: np.ndarray, pinned: np.ndarray) -> np.ndarray:
        agrees = (pins[pinned] == NOWHERE) | (pins[pinned] == places[meetings])
        return agrees.all(axis=-1) | ~placement.placed[meetings]

    pinned = np.flatnonzero((pins != NOWHERE).any(axis=1))
    astray = pinned[~keeps(pinned, pinned)]
    if problem.extras is None or not astray.size:
        return astray
    pinned = pinned[np.isin(placement.event[pinned], placement.event[astray])]
    meetings, pin = meetings_of(problem, placement.event[pinned])
    duration = placement.calendar.duration
    fits = keeps(meetings, pinned[pin]) & (duration[meetings] == duration[pinned[pin]])
    edges = pin[fits].astype(np.int32), meetings[fits].astype(np.int32)
    graph = tally(*edges, (len(pinned), problem.meeting_count))
    return pinned[maximum_bipartite_matching(graph, "column") < 0]


def rushed(placement: Placement, kind: str) -> np.ndarray:
    """[journey, 3] A person, and two meetings with too little time to travel between them."""
    found = [np.zeros((0, 3), np.int64)]
    for weeks in placement.calendar.unlike_weeks if placement.extras.travel.any() else []:
        found.append(rushed_in(placement.diaries(kind).during(weeks)))
    return np.unique(np.concatenate(found), axis=0)


def rushed_in(diaries: Diaries) -> np.ndarray:
    placement, (here, there) = diaries.placement, diaries.journeys()
    first, second = diaries.meeting[here], diaries.meeting[there]
    spare = placement.start[second] - placement.end[first]
    needed = placement.extras.travel[placement.building[first], placement.building[second]]
    # Classes that overlap are a clash, and no journey.
    return np.column_stack([diaries.owner[here], first, second])[(spare >= 0) & (spare < needed)]


class SectionFaults(NamedTuple):
    left_out: np.ndarray  # [pair, 2] a student, and a course of which they are in no section
    in_several: np.ndarray  # [pair, 2] likewise
    unasked: np.ndarray  # [pair, 2] a student, and an event to which they have no claim
    overfull: np.ndarray  # events


def section_faults(placement: Placement) -> SectionFaults:
    problem, extras, timetable = placement.problem, placement.extras, placement.timetable
    if not extras.courses:
        none = np.zeros((0, 2), np.int32)
        return SectionFaults(none, none, timetable.sections.reshape(-1, 2), none[:, 0])
    shape = len(problem.events), len(extras.courses)
    sections = np.flatnonzero(extras.section_of != NOWHERE).astype(np.int32)
    held = sections[problem.meetings[sections] > 0]
    requests = np.column_stack(extras.requests.nonzero())
    requests = requests[np.isin(requests[:, 1], extras.section_of[held])]
    taken = entries(placement.attends @ tally(held, extras.section_of[held], shape), requests)
    chosen = np.column_stack(sectioned(problem, timetable).nonzero())
    course = extras.section_of[chosen[:, 1]]
    asked = entries(extras.requests, np.column_stack([chosen[:, 0], np.maximum(course, 0)]))
    claim = (course != NOWHERE) & (asked + entries(problem.enrolment, chosen) > 0)
    size = extras.section_size[held]
    overfull = held[(size != NOWHERE) & (placement.people[held] > size)]
    return SectionFaults(requests[taken == 0], requests[taken > 1], chosen[~claim], overfull)
