"""The totals of an ITC-2019 timetable."""

from collections import Counter

import numpy as np

from islands.checker.itc2019.distributions import charge, excesses
from islands.checker.itc2019.placement import ClassPlacement
from islands.checker.itc2019.sectioning import section_faults


def count(placement: ClassPlacement) -> tuple[dict[str, int], dict[str, int]]:
    """The hard counts by name, and the four parts of the cost before they are weighted."""
    offerings, placed, sections = placement.offerings, placement.placed, section_faults(placement)
    amounts = list(zip(offerings.distributions, excesses(placement), strict=True))
    hard = {
        "unsuitable_rooms": int(np.sum(placed & ~placement.in_own_room)),
        "room_clashes": sum(map(len, placement.room_clashes())),
        "unavailable": len(placement.in_closed_rooms()),
        "wrong_times": int(np.sum(placed & ~placement.timed)),
        "unsectioned": len(sections.incomplete),
        "wrong_sections": len(sections.unasked) + len(sections.orphans),
        "overfull_sections": len(sections.overfull),
        **Counter(each.type for each, excess in amounts if excess and each.penalty is None),
    }
    parts = {
        "time": int(placement.time_penalty.sum()),
        "room": int(placement.room_penalty.sum()),
        "distribution": sum(charge(offerings, each, excess) for each, excess in amounts),
        "student": sum(map(len, placement.student_conflicts())),
    }
    return hard, parts
