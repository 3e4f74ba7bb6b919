"""The kernels' state for a problem, with nothing placed.

Costs there are the problem's times its number of scored weeks, so that they are whole numbers.
"""

import numpy as np

from islands.model.problem import Problem
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels import rows
from islands.solvers.general.kernels.costs.pairs import MOST_BLOCKERS
from islands.solvers.general.kernels.moves.sectioning import MOST_TOUCHED
from islands.solvers.general.kernels.native.interpreted import BLOCK_WORDS
from islands.solvers.general.kernels.native.masks import WIDE_WORDS
from islands.solvers.general.kernels.native.records import record, table
from islands.solvers.general.kernels.rules.of_pairs import pair_rule
from islands.solvers.general.kernels.state import (
    Groups,
    Layout,
    Meetings,
    Move,
    Pairs,
    Penalties,
    Rooms,
    Schedules,
    Search,
    Sections,
)
from islands.solvers.general.lowering.arrays import Array, as_int, owners_of, ranges
from islands.solvers.general.lowering.courses import open_courses, untied
from islands.solvers.general.lowering.event_rules import EventRules, is_event_rule
from islands.solvers.general.lowering.focus import no_focus
from islands.solvers.general.lowering.groups import new_groups, optimistic_bounds
from islands.solvers.general.lowering.people import add_schedules, is_people_rule
from islands.solvers.general.lowering.rooms import new_rooms
from islands.solvers.general.lowering.sections import may_share, new_sections
from islands.solvers.general.lowering.times import Options, new_times, time_options
from islands.solvers.general.lowering.weeks import Weeks
from islands.solvers.jit.simd import aligned_zeros

# Rules that only change what a time or a room costs, and so need no kernel.
_IN_OPTIONS = "prefer_starts", "prefer_rooms", "enough_seats", "unavailable"


def unsupported(problem: Problem) -> list[str]:
    """In words, what the search would ignore: above all, rules with no case in `kernels.rules`."""
    unknown = {
        f"the rule {name}"
        for kind, name in {(rule.kind, rule.type) for rule in problem.rules}
        if not (is_event_rule if kind == "event" else is_people_rule)(name)
        and name not in _IN_OPTIONS
    }
    for event in untied(problem)[:1]:
        child, parent = problem.events[event], problem.events[problem.courses.parent[event]]
        unknown.add(f"{child} going with {parent}, since not the same students take both")
    return sorted(unknown)


def new_search(problem: Problem, rng: Array) -> tuple[Search, Array]:
    """The state, and what a timetable calls each of its times."""
    count, weeks = problem.meeting_count, Weeks(problem)
    words = (count // (64 * BLOCK_WORDS) + 1) * BLOCK_WORDS
    weight = {rule.type: rule.weight or 0 for rule in problem.built_in_rules}
    options = time_options(problem, weeks, weight.get("time", 0))
    rooms, room_list = new_rooms(problem, weeks, options, weight.get("room", 0), words)
    times, cells = new_times(problem, options, int(rooms.travel.max(initial=0)), words)

    courses, conflict_cost = open_courses(problem), weight.get("student", 0)
    people = add_schedules(problem, weeks, courses)
    schedules = people.packed(count, options.times, problem.campus.travel)
    sections = new_sections(problem, weeks, courses, conflict_cost, schedules)

    rules = EventRules(problem, weeks)
    pairs = rules.pairs.packed(may_share(problem, courses) if conflict_cost else None)
    groups = new_groups(rules.groups, count, problem.week)
    bounds = people.optimistic_bounds(schedules, count) + optimistic_bounds(rules.groups, count)
    search = Search(
        words=words,
        change_cost=0,
        parameters=record(rows.Parameters),
        outcome=record(rows.Outcome),
        rng=rng,
        shares=np.zeros(len(c.MOVES)),
        accepted=np.zeros(len(c.MOVES), np.int64),
        times=times,
        cells=cells,
        meetings=_meetings(options, rooms, room_list, pairs, bounds),
        rooms=rooms,
        pairs=pairs,
        groups=groups,
        schedules=schedules,
        sections=sections,
        focus=no_focus(count),
        penalties=_penalties(problem, groups, schedules),
        move=_move(count, words, groups, schedules, sections),
        given=_layout(count, len(sections.enrolled)),
        incumbent=_layout(count, len(sections.enrolled)),
        incumbent_rank=record(rows.Rank),
    )
    return search, options.slot


def _layout(meetings: int, positions: int) -> Layout:
    return Layout(*(np.zeros(size, np.int64) for size in (meetings, meetings, positions)))


def _meetings(
    options: Options, rooms: Rooms, room_list: Array, pairs: Pairs, bounds: Array
) -> Meetings:
    count, links = len(room_list), pairs.links
    owner = owners_of(np.diff(pairs.first_link[::2]))
    possible = np.diff(rooms.first_listed)[room_list] > 0
    # A meeting that must come before itself has nowhere to go.
    possible[owner[links["other"] == owner]] = False
    chosen = np.flatnonzero(possible[options.meeting])
    about_rooms = [case.number for case in pair_rule.values() if "room" in case.parameters]
    minds_room = np.full(count, c.MINDS_TRAVEL if len(rooms.travel) else 0)
    minds_room[owner[np.isin(links["kind"], about_rooms)]] = c.MINDS_LINK
    return Meetings(
        options=ranges(np.bincount(options.meeting[chosen], minlength=count)),
        option_time=(options.time[chosen] + c.FIRST_TIME).astype(np.int32),
        option_cost=options.cost[chosen],
        room_list=room_list,
        usual_room=np.full(count, c.ANY_ROOM, np.int64),
        minds_room=as_int(minds_room),
        optimistic_bound=bounds.astype(float),
        option=np.full(count, -1, np.int64),
        time=np.zeros(count + 1, np.int32),
        room=np.zeros(count + 1, np.int32),
    )


def _penalties(problem: Problem, groups: Groups, schedules: Schedules) -> Penalties:
    count = problem.meeting_count
    sizes = count, count, len(groups.rules), len(schedules.profile)
    every = np.zeros(sum(sizes))
    unplaced, overfull, group, schedule = np.split(every, np.cumsum(sizes[:-1]))
    return Penalties(
        every=every,
        unplaced=unplaced,
        overfull=overfull,
        group=group,
        schedule=schedule,
        paid=record(rows.Paid),
        people=as_int(np.maximum(problem.people[problem.event_of], 1)),
        conflict_list=np.zeros(count + 256, np.int64),
    )


def _move(count: int, words: int, groups: Groups, schedules: Schedules, sections: Sections) -> Move:
    touched = MOST_TOUCHED + 2 * len(sections.wanted) + 2
    # A move lifts and puts each meeting once at most. Each position changed takes a student out of
    # one section and into another.
    by_entry = (WIDE_WORDS if schedules.has_long_days else 1) + 3 + schedules.most_sums
    by_meeting = by_entry * len(schedules.entry_meeting) + (groups.days + 1) * len(groups.members)
    own_entries = np.diff(schedules.first_of[sections.first_schedule]).max(initial=0)
    trail = 2 * by_meeting + touched * (3 + (by_entry + 1) * int(own_entries)) + 8
    return Move(
        counts=record(rows.Counts),
        lifted=table(rows.Lifted, count + 1),
        moving=aligned_zeros((words,), np.int64),
        trail=np.zeros(2 * trail, np.int64),
        touched=np.zeros(touched, np.int64),
        blockers=table(rows.Blocker, MOST_BLOCKERS + 2),
    )
