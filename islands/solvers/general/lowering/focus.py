"""Narrowing the annealing to some meetings."""

import numpy as np

from islands.model.arrays import Flags
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.state import Focus, Search
from islands.solvers.general.lowering.arrays import as_int, lengths_of, owners_of


def no_focus(meetings: int) -> Focus:
    """Until the meetings' options are final."""
    lists = {name: np.zeros(0, np.int64) for name in Focus._fields}
    return Focus(**lists | {"held": np.zeros(meetings + 1, np.uint8)})


def focus_on(search: Search, chosen: Flags, within: Focus | None = None) -> Focus:
    """`chosen` is by meeting, and has all of a course's sections or none.

    Given a focus that has all of them, it need not look at other courses' students.
    """
    meetings, sections = search.meetings, search.sections
    groups, schedules = search.groups, search.schedules
    rooms = np.diff(search.rooms.first_listed)[meetings.room_list]
    own_sections = sections.sections[chosen[sections.sections]]
    course = sections.course[sections.config[sections.subpart[own_sections]]]
    offered = np.bincount(course, minlength=len(sections.first_request) - 1)
    requests = within.flexible if within else np.arange(len(sections.request_course))
    positions = within.positions if within else np.arange(len(sections.position_request))
    width = lengths_of(sections.request_positions)[requests]
    is_offered = offered[sections.request_course[sections.position_request[positions]]] > 0

    in_group = np.zeros(len(groups.rules), bool)
    in_group[owners_of(np.diff(groups.first_member))[chosen[groups.members]]] = True
    in_schedule = np.full(len(schedules.profile), chosen.all())  # even an empty one can be broken
    in_schedule[schedules.entry_schedule[chosen[schedules.entry_meeting]]] = True
    in_group |= chosen.all()
    lists = {
        "meetings": chosen,
        "movable": chosen & (lengths_of(meetings.options) * rooms > 1),
        "hard_groups": in_group & (groups.rules["cost"] == c.HARD),
        "hard_schedules": in_schedule & (schedules.has_hard_rules[schedules.profile] != 0),
        "penalties": np.concatenate([chosen, chosen, in_group, in_schedule]),
    }
    return Focus(
        held=np.append(~chosen, False).astype(np.uint8),
        sections=as_int(own_sections),
        flexible=as_int(requests[offered[sections.request_course[requests]] > width]),
        positions=as_int(positions[is_offered]),
        **{name: as_int(np.flatnonzero(flags)) for name, flags in lists.items()},
    )
