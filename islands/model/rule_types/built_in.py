"""The rules that no row has to ask for. A problem lists those that it has."""

from dataclasses import replace

from islands.model.rule_types.declaration import RuleType, by_name
from islands.model.rules import RuleKind


def _built_in(name: str, breach: str, *kinds: RuleKind) -> RuleType:
    return RuleType(name, kinds or ("event",), None, breach, joint=False, over="term")


BUILT_IN_RULES = by_name(
    _built_in("unsuitable_rooms", "A meeting in a room that it may not use"),
    _built_in("wrong_times", "A meeting at a time that it may not have"),
    _built_in("closed", "A meeting at a time that is unavailable"),
    _built_in("broken_pins", "A pin that no meeting keeps"),
    _built_in("misordered", "Two meetings out of order"),
    _built_in("event_clashes", "Two meetings of one event at once"),
    _built_in("teacher_clashes", "Two meetings at once for a teacher", "teacher"),
    _built_in("student_clashes", "Two meetings at once for a student", "student"),
    _built_in("room_clashes", "Two meetings at once in a room", "room"),
    replace(
        _built_in("travel", "A journey with too little time", "teacher", "student"),
        reads_place="building",
    ),
    _built_in("unsectioned", "A student without the sections that a course calls for", "student"),
    _built_in("wrong_sections", "A student in a section that is not for them", "student"),
    _built_in("overfull_sections", "A section over its size"),
    # ITC-2019's costs
    _built_in("time", "Penalties of the times chosen"),
    replace(_built_in("room", "Penalties of the rooms chosen"), reads_place="room"),
    replace(
        _built_in("student", "Two classes that a student cannot both attend", "student"),
        reads_place="building",
    ),
)
