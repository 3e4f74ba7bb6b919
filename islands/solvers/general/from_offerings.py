"""An ITC-2019 term as the general model."""

import numpy as np

from islands.model.arrays import relation
from islands.model.offerings import Distribution, Offerings, Options
from islands.model.problem import Problem
from islands.solvers.general.diary_tables import DiaryBuilder
from islands.solvers.general.kernels import codes as c
from islands.solvers.general.model import Array, Group, Model, RoomList, TimeList, new_groups, whole
from islands.solvers.general.pair_tables import PairRules
from islands.solvers.general.section_tables import Courses, new_sections

_APART = {"SameAttendees": c.TOO_CLOSE, "NotOverlap": c.OVERLAPPING}
_LINKS = {
    "SameStart": c.SAME_START,
    "SameTime": c.SAME_TIME,
    "DifferentTime": c.DIFFERENT_TIME,
    "SameDays": c.SAME_DAYS,
    "DifferentDays": c.DIFFERENT_DAYS,
    "SameWeeks": c.SAME_WEEKS,
    "DifferentWeeks": c.DIFFERENT_WEEKS,
    "Overlap": c.OVERLAP,
    "SameRoom": c.SAME_ROOM,
    "DifferentRoom": c.DIFFERENT_ROOM,
    "Precedence": c.BEFORE,
    "WorkDay": c.WORK_DAY,
    "MinGap": c.MIN_GAP,
}
_GROUPS = {
    "MaxDays": c.MAX_DAYS,
    "MaxDayLoad": c.MAX_DAY_LOAD,
    "MaxBreaks": c.MAX_BREAKS,
    "MaxBlock": c.MAX_BLOCK,
}
KNOWN_DISTRIBUTIONS = {*_APART, *_LINKS, *_GROUPS}
_DAY_LENGTH = 1024  # more than any day has slots
_SLOTS_PER_BREACH = 12  # of a required MaxDayLoad, so that its breaches are like others in size


def model_of_offerings(problem: Problem, term: Offerings) -> Model:
    classes, weights = problem.meeting_count, term.weights
    pairs, groups = PairRules(problem.name, classes), []
    for rule in term.distributions:
        cost = c.HARD if rule.penalty is None else rule.penalty * weights.distribution
        if rule.type in _APART:
            pairs.keep_apart(rule.classes, _APART[rule.type], cost)
        elif rule.type in _LINKS:
            pairs.link_all(rule.classes, _LINKS[rule.type], cost, *rule.parameters)
        elif cost and rule.classes:
            groups.append(_group(term, rule))
    course_of = term.course_of[term.config_of[term.subpart_of]]
    in_course = relation(course_of, np.arange(classes), (len(term.courses), classes)).astype(bool)
    asked = term.requests.astype(bool)
    courses = Courses(
        subpart=term.subpart_of,
        parent=term.parent,
        limit=term.limit,
        seat_cost=np.zeros(classes),
        config=term.config_of,
        course=term.course_of,
        requests=term.requests,
    )
    times = _times(term)
    return Model(
        scale=1,
        times=times,
        option_class=_owners(term.time_options),
        option_time=term.time_options.choice,
        option_cost=whole(term.time_options.penalty) * weights.time,
        rooms=_rooms(problem, term, times),
        pairs=pairs.packed(in_course.T.tocsr() @ (asked.T.tocsr() @ asked @ in_course)),
        groups=new_groups(groups, classes),
        diaries=DiaryBuilder(term.days).packed(classes, np.zeros((0, 0))),
        sections=new_sections(
            problem, courses, weights.student, np.zeros(len(problem.students) + 1)
        ),
    )


def _owners(options: Options) -> Array:
    return np.repeat(np.arange(len(options.first) - 1), np.diff(options.first))


def _group(term: Offerings, rule: Distribution) -> Group:
    kind, values = _GROUPS[rule.type], (*rule.parameters, 0)[:2]
    divisor = 1 if kind == c.MAX_DAYS else term.weeks
    if rule.penalty is None:
        divisor *= _SLOTS_PER_BREACH if kind == c.MAX_DAY_LOAD else 1
        return Group(rule.classes, kind, c.HARD, values[0], values[1], divisor)
    factor = term.weights.distribution
    return Group(rule.classes, kind, rule.penalty, values[0], values[1], divisor, factor)


def _times(term: Offerings) -> TimeList:
    days, weeks, start, length = term.times
    first_day, first_week = (whole(np.bitwise_count((mask & -mask) - 1)) for mask in (days, weeks))
    return TimeList(
        days=days,
        weeks=weeks,
        start=start,
        end=start + length,
        day_begins=(7 * first_week + first_day) * _DAY_LENGTH,
        periods=np.zeros_like(days),
        slot=np.arange(len(days)),
    )


def _rooms(problem: Problem, term: Offerings, times: TimeList) -> RoomList:
    classes, rooms, options = problem.meeting_count, len(problem.rooms), term.room_options
    cost = np.full((classes, rooms), -1, np.int64)
    cost[_owners(options), options.choice] = whole(options.penalty) * term.weights.room
    closed = np.zeros((rooms, len(times.days)), bool)
    for room, days, weeks, start, length in zip(term.closed_room, *term.closures, strict=True):
        same_date = (times.days & days != 0) & (times.weeks & weeks != 0)
        closed[room] |= same_date & (times.start < start + length) & (start < times.end)
    return RoomList(
        list_of=np.arange(classes),
        cost=cost,
        no_room_cost=np.where(term.roomless, 0, -1),
        closed=closed.T,
        time_cost=None,
        travel=term.travel if term.travel.any() else None,
        capacity=problem.capacity,
        building=np.full(rooms, -1),
        features=np.zeros(rooms),
    )
