"""FET's constraints on teachers and students, each for one or for all of them."""

import re
from itertools import product
from typing import Any, Literal

import numpy as np

from islands.formats.fet.translation import Constraint, slot_list

_NAME = re.compile("(Teachers|Teacher|StudentsSet|Students)(ActivityTag|Interval)?(.+)")
# By the end of the constraint's name: our rule, and the element that has its value.
_RULES = {
    "MaxHoursDaily": ("max_per_day", "Maximum_Hours_Daily"),
    "MinHoursDaily": ("min_per_day", "Minimum_Hours_Daily"),
    "MaxHoursContinuously": ("max_in_a_row", "Maximum_Hours_Continuously"),
    "MaxDaysPerWeek": ("max_days", "Max_Days_Per_Week"),
    "MinDaysPerWeek": ("min_days", "Minimum_Days_Per_Week"),
    "MaxGapsPerDay": ("max_gaps_per_day", "Max_Gaps"),
    "MaxGapsPerWeek": ("max_gaps", "Max_Gaps"),
    "MaxSpanPerDay": ("max_span", "Max_Span"),
    "MinRestingHours": ("min_rest", "Minimum_Resting_Hours"),
    "EarlyMaxBeginningsAtSecondHour": ("max_late_start", "Max_Beginnings_At_Second_Hour"),
    "MaxBuildingChangesPerDay": ("max_building_changes", "Max_Building_Changes_Per_Day"),
    "MaxBuildingChangesPerWeek": ("max_building_changes", "Max_Building_Changes_Per_Week"),
    "MinGapsBetweenBuildingChanges": ("min_building_gap", "Min_Gaps_Between_Building_Changes"),
}
_BETWEEN_TAGS = "MinGapsBetweenOrderedPairOfActivityTags"


def read_people_constraint(constraint: Constraint) -> bool:
    """Whether it is one."""
    if not (match := _NAME.fullmatch(constraint.name)):
        return False
    who, scope, what = match.groups()
    if what not in (*_RULES, "NotAvailableTimes", _BETWEEN_TAGS):
        return False
    kind: Literal["teacher", "student"] = "teacher" if who.startswith("Teacher") else "student"
    members = _members(constraint, who)
    if what == "NotAvailableTimes":
        constraint.forbid(kind, members, constraint.times("Not_Available_Time"))
        return True
    if what == _BETWEEN_TAGS:
        _part_tags(constraint, kind, set(members))
        return True
    filters = _filters(constraint, scope)
    if filters.get("slots") == ():  # an interval of breaks
        return True
    for rule, fields in _rules(constraint, what, scope):
        if kind == "teacher" or constraint.weight is None:
            constraint.add(rule, kind, members, **fields, **filters)
        else:
            for weight, some in _by_weight(constraint, members).items():
                constraint.add(rule, kind, some, **fields, **filters, weight=weight)
    return True


def _members(constraint: Constraint, who: str) -> list[int]:
    """Empty for everyone."""
    node, school = constraint.node, constraint.school
    if who == "Teacher":
        return [school.teachers[node.one("Teacher_Name|Teacher").among("teacher", school.teachers)]]
    if who == "StudentsSet":
        return list(school.members[node.one("Students").among("students set", school.sizes)])
    return []


def _part_tags(constraint: Constraint, kind: str, members: set[int]) -> None:
    """A rule for each two activities with the tags that one of the people has."""
    node, school, value = constraint.node, constraint.school, constraint.count("MinGaps")

    def tagged(element: str) -> list[tuple[int, set[int]]]:
        tag = node.one(element).among("activity tag", school.tags)
        own = ((event, each) for event, each in enumerate(school.activities) if tag in each.tags)
        people = ((event, set(getattr(each, f"{kind}s"))) for event, each in own)
        return [(event, theirs & members if members else theirs) for event, theirs in people]

    pairs = product(tagged("First_Activity_Tag"), tagged("Second_Activity_Tag"))
    for (first, before), (second, after) in pairs:
        if first != second and not before.isdisjoint(after):
            constraint.add("min_gap_after", "event", (first, second), value=value)


def _filters(constraint: Constraint, scope: str | None) -> dict[str, Any]:
    node, school = constraint.node, constraint.school
    if scope == "ActivityTag":
        tag = node.one("Activity_Tag|Activity_Tag_Name").among("activity tag", school.tags)
        return {"tags": (school.tags[tag],)}
    if scope == "Interval":
        end = node.optional("Interval_End_Hour")
        first = school.hour(node.one("Interval_Start_Hour"))
        times = np.zeros(school.slots.shape, bool)
        times[:, first : None if end is None else school.hour(end)] = True
        return {"slots": slot_list(school.by_slot(times))}
    return {}


def _rules(
    constraint: Constraint, what: str, scope: str | None
) -> list[tuple[str, dict[str, int]]]:
    node, school = constraint.node, constraint.school
    rule, value = _RULES[what][0], constraint.count(_RULES[what][1])
    if what == "MinHoursDaily":
        is_teacher = constraint.name.startswith("Teacher")
        if not node.flag("Allow_Empty_Days", is_teacher or bool(scope)):
            return [(rule, {"value": value}), ("min_days", {"value": len(school.days)})]
    elif what == "MaxSpanPerDay":
        if node.flag("Allow_One_Day_Exception_of_Plus_One", False):
            return [(rule, {"value": value + 1}), (rule, {"value": value, "allowance": 1})]
    elif what == "MinRestingHours":
        # Hours that are a break at the end of every day are not in our week.
        value = max(0, value - (len(school.hours) - int(school.week.number.max())))
        if node.flag("Circular", False):
            return [(rule, {"value": value}), ("min_weekend_rest", {"value": value})]
    elif what == "EarlyMaxBeginningsAtSecondHour":
        return [(rule, {"value": 1}), (rule, {"allowance": value})] if value else [(rule, {})]
    elif what == "MaxBuildingChangesPerWeek":
        return [(rule, {"allowance": value})]
    return [(rule, {"value": value})]


def _by_weight(constraint: Constraint, members: list[int]) -> dict[int, list[int]]:
    """FET charges once for a subgroup, and our rules once for each person in it."""
    school, found = constraint.school, dict[int, list[int]]()
    sizes = [max(1, school.sizes[name]) for name in school.students]
    for student in members or range(len(sizes)):
        weight = max(1, round((constraint.weight or 0) / sizes[student]))
        found.setdefault(weight, []).append(student)
    return found
