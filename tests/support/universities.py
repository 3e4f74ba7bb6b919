"""Tiny random problems that between them use every column and rule of the tables."""

from copy import deepcopy
from dataclasses import replace
from functools import cache

import numpy as np

from islands.checker.rows import rule_row
from islands.checker.violations import violations
from islands.model.arrays import NO_ROOM, NOWHERE, relation
from islands.model.extras import Extras, Unavailability
from islands.model.problem import Problem
from islands.model.rule_types import CONFIGURED_RULES, RULE_TYPES
from islands.model.rules import Rule
from islands.model.timetable import Timetable
from islands.model.week import DAY_NAMES, Period, Week
from islands.model.weights import Weights

STUDENTS, TEACHERS, FEATURES = 5, 3, 2
TERM = 4  # weeks
# Those that the referee of tables knows. `tests/support/schools.py` has the others.
REFEREED_RULES = {
    *("max_per_day", "min_per_day", "max_in_a_row", "max_days", "max_gaps_per_day", "max_gaps"),
    *("free_periods", "isolated", "max_building_changes", "no_clash", "days_apart", "min_days"),
    *("one_day", "same_start", "same_time", "same_room", "no_overlap", "consecutive"),
    *("prefer_rooms", "enough_seats"),
}
PATTERNS = np.array([[1, 1, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 1, 0, 0], [0, 1, 1, 1]], bool)


def random_university(seed):
    """A problem with extras, which has a feasible timetable."""
    return planted_university(seed)[0]


def planted_university(seed):
    """The problem, and the feasible timetable that its hard rules were drawn around."""
    problem, timetable = _planted_university(seed)
    return problem, deepcopy(timetable)


@cache
def _planted_university(seed):
    draft = _Draft(np.random.default_rng([seed, 13]))
    return planted(draft.problem(f"university-{seed}"), draft.timetable())


def planted(problem, timetable):
    """The problem with weights on those hard rules that the timetable breaks, and the timetable."""
    extras = problem.extras
    breaches = violations(problem, timetable)
    if any(breach.rule == "travel" for breach in breaches):
        extras = replace(extras, travel=np.zeros_like(extras.travel))
    broken = {row for breach in breaches for row in breach.rows}
    rules = tuple(
        replace(rule, weight=3) if rule_row(rule) in broken else rule for rule in extras.rules
    )
    return replace(problem, extras=replace(extras, rules=rules)), timetable


def scrambled_university(seed, share=0.3):
    """A planted problem, with a share of its meetings and sections moved anywhere or left out."""
    return scramble(*planted_university(seed), seed, share)


def scramble(problem, timetable, seed, share=0.3):
    random, count = np.random.default_rng([seed, 14]), problem.meeting_count
    moved = random.random(count) < share
    slots = np.where(moved, random.integers(-1, problem.week.slots, count), timetable.slots)
    rehoused = (random.random(count) < share) & (timetable.rooms != NO_ROOM)
    rooms = np.where(rehoused, random.integers(len(problem.rooms), size=count), timetable.rooms)
    rooms[slots < 0] = NOWHERE
    sections = timetable.sections[random.random(len(timetable.sections)) > share / 2]
    strays = random.integers(0, (STUDENTS, len(problem.events)), (random.poisson(share), 2))
    sections = np.unique(np.concatenate([sections, strays]), axis=0)
    return problem, Timetable(*(array.astype(np.int32) for array in (slots, rooms, sections)))


class _Draft:
    """Places meetings first, and then gives them people and restrictions that they satisfy."""

    def __init__(self, random):
        self.random = random
        self.tight = random.choice([0.1, 0.3, 0.6])
        days, length = random.integers(2, 5), random.integers(4, 8)
        lunch = random.choice([0, 3, 4])
        periods = [
            Period(day, number)
            for day in range(days)
            for number in range(1, length + 1 - (random.random() < 0.2))
            if number != lunch
        ]
        self.week = Week(DAY_NAMES[:days], tuple(periods))
        self.events, self.rooms = int(random.integers(4, 10)), int(random.integers(2, 5))
        patterns = PATTERNS[: random.choice([1, len(PATTERNS)])]
        if random.random() < 0.1:
            patterns = PATTERNS[2:3]
        self.weeks = patterns[random.integers(len(patterns), size=self.events)]
        self.roomless = random.random(self.events) < 0.15
        self.place()
        self.enrol()

    def some(self, allowed):
        """A random part of what is allowed, which is often empty."""
        share = self.tight * self.random.choice([0, 0.5, 1])
        return allowed & (self.random.random(allowed.shape) < share)

    def subset(self, count, most):
        size = self.random.integers(1, min(most, count) + 1)
        return tuple(self.random.permutation(count)[:size].tolist())

    def place(self):
        random, week = self.random, self.week
        self.busy = np.zeros((self.events, TERM, week.slots), bool)
        self.booked = np.zeros((self.rooms, TERM, week.slots), bool)
        meetings = []
        for event in range(self.events):
            for _ in range(random.choice(4, p=[0.04, 0.41, 0.35, 0.2]) if event else 1):
                length = random.choice([1, 1, 1, 2, 2, 3]) if event else 1
                for slot, room in random.integers(0, (week.slots, self.rooms), (8, 2)):
                    run = week.number[slot : slot + length] - week.number[slot]
                    cells = np.zeros((TERM, week.slots), bool)
                    cells[self.weeks[event], slot : slot + length] = True
                    taken = self.busy[event] | (self.booked[room] & ~self.roomless[event])
                    if run.tolist() == [*range(length)] and not (cells & taken).any():
                        self.busy[event] |= cells
                        self.booked[room] |= cells & ~self.roomless[event]
                        room = NO_ROOM if self.roomless[event] else room
                        meetings.append((event, slot, room, length))
                        break
        self.event_of, self.slot, self.room, self.length = np.array(meetings, np.int32).T.copy()
        self.meetings = np.bincount(self.event_of, minlength=self.events)
        self.uses = np.zeros((self.events, self.rooms), bool)
        self.uses[self.event_of[self.room >= 0], self.room[self.room >= 0]] = True

    def enrol(self):
        random, events = self.random, self.events
        self.courses = int(random.choice([0, 1, 2]))
        self.section_of = np.full(events, NOWHERE)
        shuffled = random.permutation(events)
        for course in range(self.courses):
            self.section_of[shuffled[course : random.integers(4, 7) : 2]] = course
        self.excused = self.subset(STUDENTS, STUDENTS) if random.random() < 0.25 else ()
        self.teaches = np.zeros((TEACHERS, events), bool)
        self.enrolled = np.zeros((STUDENTS, events), bool)
        self.attends = np.zeros((STUDENTS, events), bool)
        self.requests = np.zeros((STUDENTS, self.courses), bool)
        for event in random.permutation(events):
            course, meets = self.section_of[event], self.meetings[event] > 0
            clashes = (self.busy & self.busy[event]).any(axis=(1, 2))
            self.teaches[:, event] = ~(self.teaches @ clashes) & (random.random(TEACHERS) < 0.35)
            free = ~(self.attends @ clashes) | np.isin(np.arange(STUDENTS), self.excused)
            joins = free & (random.random(STUDENTS) < 0.5)
            if course == NOWHERE:
                self.enrolled[:, event] = joins
            else:
                joins &= ~self.requests[:, course] & meets
                self.enrolled[:, event] = joins & (random.random(STUDENTS) < 0.15)
                self.requests[:, course] |= joins
            self.attends[:, event] = joins

    def timetable(self):
        sections = np.argwhere(self.attends & ~self.enrolled).astype(np.int32)
        return Timetable(self.slot, self.room, sections)

    def problem(self, name):
        random, week, some = self.random, self.week, self.some
        size = random.integers(1, 6, STUDENTS)
        people, is_section = size @ self.attends, self.section_of != NOWHERE
        sized = is_section & (random.random(self.events) < 0.6)
        section_size = np.where(sized, people + random.integers(1, 5, self.events), NOWHERE)
        rules = self.rules()
        needed = np.maximum(people, section_size)
        for rule in rules:
            if rule.type == "enough_seats":
                needed[list(rule.members) or slice(None)] //= 2
        offers = random.random((self.rooms, FEATURES)) < 0.6
        needs = some(~(self.uses @ ~offers) & ~self.roomless[:, None])
        listed = self.uses | some(np.ones_like(self.uses))
        listed &= (self.uses.any(axis=1) & (random.random(self.events) < 0.3))[:, None]
        reserved = offers & (random.random(offers.shape) < 0.5)
        reserved[(self.uses & ~listed & ~(needs @ reserved.T)).any(axis=0)] = False
        diaries = {
            "event": self.busy,
            "room": self.booked,
            "teacher": np.tensordot(self.teaches, self.busy, 1),
            "student": np.tensordot(self.attends, self.busy, 1),
            "all": self.busy.any(axis=0, keepdims=True),
        }
        never = {kind: some(~busy.any(axis=1)) for kind, busy in diaries.items()}
        never["teacher"] &= self.teaches.any(axis=1, keepdims=True)
        at = np.arange(week.slots)
        first = np.array(
            [self.slot[self.event_of == e].min(initial=0x7FFF) for e in range(self.events)]
        )
        last = (self.busy.any(axis=1) * at).max(axis=1)
        meets = self.meetings > 0
        precedes = (last[:, None] < first) & meets & meets[:, None]
        starts = random.random((self.events, 9)) < random.choice([0.5, 1, 1], (self.events, 1))
        starts[self.event_of, week.number[self.slot]] = True
        starts[~meets] = True
        day, period, room = some(np.ones((3, len(self.slot)), bool)) & (
            random.random(len(self.slot)) < 0.6
        )
        weights = random.integers(0, 4, len(CONFIGURED_RULES)) * (random.random() < 0.4)
        plain = Problem.build(
            name=name,
            week=week,
            events=tuple(f"E{event}" for event in range(self.events)),
            rooms=tuple(f"R{room}" for room in range(self.rooms)),
            students=tuple(f"S{student}" for student in range(STUDENTS)),
            teachers=tuple(f"T{teacher}" for teacher in range(TEACHERS)),
            features=tuple(f"f{feature}" for feature in range(FEATURES)),
            meetings=self.meetings,
            seats=np.where(sized, section_size, size @ self.enrolled),
            capacity=(self.uses * needed[:, None]).max(axis=0) + random.integers(1, 6, self.rooms),
            group_size=size,
            needs=needs,
            offers=offers,
            enrolment=relation(*self.enrolled.nonzero(), self.enrolled.shape),
            teaching=relation(*self.teaches.nonzero(), self.teaches.shape),
            closed=never.pop("all")[0],
            **{f"{kind}_unavailable": table for kind, table in never.items()},
            order=np.argwhere(some(precedes)),
            pinned_slot=np.where(day & period, self.slot, NOWHERE),
            weights=Weights(**dict(zip(CONFIGURED_RULES, weights.tolist(), strict=True))),
        )
        travel = np.triu(random.integers(0, 3, (3, 3)), 1)
        extras = Extras.build(
            plain,
            duration=self.length,
            starts=starts[:, week.number],
            weeks=self.weeks,
            roomless=self.roomless,
            listed_rooms=listed,
            reserved_for=reserved,
            buildings=("North", "South", "East"),
            building=random.integers(-1, 3, self.rooms),
            travel=travel + travel.T,
            courses=tuple(f"C{course}" for course in range(self.courses)),
            section_of=self.section_of,
            section_size=section_size,
            requests=relation(*self.requests.nonzero(), self.requests.shape),
            pinned_day=np.where(day & ~period, week.day[self.slot], NOWHERE),
            pinned_period=np.where(period & ~day, week.number[self.slot], NOWHERE),
            unavailable=tuple(self.unavailable(diaries)),
            rules=tuple(rules),
            has_rules_table=True,
        )
        pinned_room = np.where(room & (self.room >= 0), self.room, NOWHERE).astype(np.int32)
        return replace(plain, extras=extras, pinned_room=pinned_room)

    def unavailable(self, diaries):
        random = self.random
        for line in range(2, random.integers(2, 7)):
            kind = str(random.choice(list(diaries)))
            members = tuple(sorted(self.subset(len(diaries[kind]), 2)))
            weeks = np.flatnonzero(PATTERNS[random.integers(len(PATTERNS))])
            weight = int(random.integers(1, 6)) if random.random() < 0.6 else None
            slots = (self.week.day == random.integers(len(self.week.days))) & (
                random.random(self.week.slots) < 0.7
            )
            if weight is None:
                slots &= ~diaries[kind][list(members)][:, weeks].any(axis=(0, 1))
            if slots.any() and (kind != "teacher" or self.teaches[list(members)].any(axis=1).all()):
                yield Unavailability(
                    kind=kind,
                    members=() if kind == "all" else members,
                    slots=tuple(np.flatnonzero(slots).tolist()),
                    weeks=tuple(weeks.tolist()),
                    weight=weight,
                    place=f"unavailable.csv, row {line}",
                )

    def rules(self):
        """Hard ones are only candidates: any that the timetable breaks later get weights."""
        random, rules = self.random, []
        midday = tuple(range(1, self.week.number.max() + 1))[:4][-3:]
        if self.excused:
            members = () if len(self.excused) == STUDENTS else self.excused
            rules.append(Rule(type="no_clash", kind="student", members=members, weight=2))
        for name in random.choice(sorted(REFEREED_RULES - {"no_clash"}), random.integers(2, 10)):
            declared = RULE_TYPES[name]
            kind = str(random.choice(("event",) if name == "min_days" else declared.kinds))
            known = {
                "teacher": np.flatnonzero(self.teaches.any(axis=1)),
                "student": np.arange(STUDENTS),
                "event": np.arange(self.events),
            }[kind]
            named = len(known) and random.random() < 0.6
            soft = declared.needs_weight or random.random() < 0.35
            highest = 4 if name in ("max_per_day", "max_in_a_row", "max_days", "max_gaps") else 2
            rules.append(
                Rule(
                    type=str(name),
                    kind=kind,
                    members=tuple(known[list(self.subset(len(known), 3))].tolist())
                    if named
                    else (),
                    value=int(random.integers(highest + 1)) if declared.value == "number" else 0,
                    periods=midday[random.integers(2) :] if declared.takes_periods else (),
                    rooms=self.subset(self.rooms, 3) if declared.value == "rooms" else (),
                    weight=int(random.integers(1, 9)) if soft else None,
                )
            )
        return [replace(rule, place=f"rules.csv, row {line}") for line, rule in enumerate(rules, 2)]
