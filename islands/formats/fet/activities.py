"""FET's constraints on when activities take place."""

from itertools import combinations

import numpy as np

from islands.formats.fet.translation import Constraint, slot_list
from islands.model.arrays import NOWHERE

_PAIR = "First_Activity_Id|Second_Activity_Id"
# Our rule, the element that has its value, and those that name the activities.
_RULES = {
    "ActivitiesNotOverlapping": ("no_overlap", "", "Activity_Id"),
    "ActivitiesSameStartingTime": ("same_time", "", "Activity_Id"),
    "ActivitiesSameStartingHour": ("same_start", "", "Activity_Id"),
    "ActivitiesSameStartingDay": ("one_day", "", "Activity_Id"),
    "MinDaysBetweenActivities": ("days_apart", "MinDays", "Activity_Id"),
    "MaxDaysBetweenActivities": ("max_days_apart", "MaxDays", "Activity_Id"),
    "MinGapsBetweenActivities": ("min_gap", "MinGaps", "Activity_Id"),
    "TwoActivitiesConsecutive": ("follows", "", _PAIR),
    "TwoActivitiesGrouped": ("adjacent", "", _PAIR),
    "TwoActivitiesOrdered": ("order", "", _PAIR),
    "ActivitiesSameRoomIfConsecutive": ("same_room_if_adjacent", "", "Activity_Id"),
    "ActivitiesOccupyMaxDifferentRooms": (
        "max_rooms",
        "Max_Number_of_Different_Rooms",
        "Activity_Id",
    ),
}
_IN_SLOTS = {
    "ActivitiesOccupyMaxTimeSlotsFromSelection": (
        "max_periods_used",
        "Max_Number_of_Occupied_Time_Slots",
    ),
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": (
        "max_at_once",
        "Max_Number_of_Simultaneous_Activities",
    ),
}
_BY_PAIRS = "same_time", "same_start", "one_day"  # how FET counts them; ours count times used


def read_activity_constraint(constraint: Constraint) -> bool:
    """Whether it is one."""
    name = constraint.name
    is_single = name.startswith("Activity")
    if name in _RULES:
        _relate(constraint, *_RULES[name])
    elif name in _IN_SLOTS:
        rule, value = _IN_SLOTS[name][0], constraint.count(_IN_SLOTS[name][1])
        events, slots = constraint.events(), slot_list(constraint.times("Selected_Time_Slot"))
        if events and slots:
            constraint.add(rule, "event", events, value=value, slots=slots)
    elif name == "ActivityPreferredStartingTime":
        _start_at(constraint)
    elif name in ("ActivityEndsStudentsDay", "ActivitiesEndStudentsDay"):
        constraint.day_enders = constraint.events() if is_single else constraint.matching()
    elif name.startswith(("ActivityPreferred", "ActivitiesPreferred", "SubactivitiesPreferred")):
        events = constraint.events() if is_single else constraint.matching()
        if name.endswith("PreferredTimeSlots"):
            constraint.forbid("event", events, ~constraint.times("Preferred_Time_Slot"))
        elif name.endswith("PreferredStartingTimes"):
            _start_in(constraint, events, constraint.times("Preferred_Starting_Time"))
        else:
            return False
    else:
        return False
    return True


def _relate(constraint: Constraint, rule: str, value_tag: str, event_tags: str) -> None:
    events = constraint.events(event_tags)
    value = constraint.count(value_tag) if value_tag else 0
    is_adjacent = rule == "days_apart" and constraint.node.flag(
        "Consecutive_If_Same_Day|Adjacent_If_Broken", False
    )
    if len(events) < 2:
        return
    if rule == "order" and constraint.weight is None:
        constraint.order = events[0], events[1]
    elif rule in _BY_PAIRS and constraint.weight is not None:
        for pair in combinations(events, 2):
            constraint.add(rule, "event", pair)
    else:
        constraint.add(rule, "event", events, value=value)
    # However low its weight, FET puts no more than two on a day, and those together if asked.
    if rule == "days_apart" and constraint.weight is not None:
        if is_adjacent:
            constraint.add("adjacent_if_same_day", "event", events, weight=None)
        elif len(events) > 2:
            constraint.add("max_meetings_per_day", "event", events, value=2, weight=None)


def _start_at(constraint: Constraint) -> None:
    """Either the day or the hour may be left open."""
    node, school, events = constraint.node, constraint.school, constraint.events()
    day, hour = node.optional("Preferred_Day|Day"), node.optional("Preferred_Hour|Hour")
    times = np.zeros(school.slots.shape, bool)
    days = slice(None) if day is None else school.day(day)
    times[days, slice(None) if hour is None else school.hour(hour)] = True
    is_pin = constraint.weight is None and day is not None and hour is not None
    if is_pin and events and (slot := int(school.slots[times][0])) != NOWHERE:
        constraint.pin = events[0], slot
    else:
        _start_in(constraint, events, school.by_slot(times))


def _start_in(constraint: Constraint, events: list[int], slots: np.ndarray) -> None:
    if constraint.weight is None:
        constraint.starts.append((events, slots))
    elif events and slots.any():
        constraint.add("prefer_starts", "event", events, slots=slot_list(slots))
