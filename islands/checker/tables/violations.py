"""Each broken hard rule, in words."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from islands.checker.entries import Violation
from islands.checker.tables import hard, rows
from islands.checker.tables.breaches import all_subjects
from islands.checker.tables.clashes import clashes
from islands.checker.tables.listing import Listing
from islands.checker.tables.placement import Placement
from islands.checker.tables.reasons import Reasons
from islands.checker.wording import event_name, named, period_names, room_name, sentence
from islands.counting import counted


def violations(placement: Placement) -> Iterator[Violation]:
    reasons = Reasons(placement.calendar, placement.attends)
    yield from _in_wrong_rooms(placement, reasons)
    yield from _at_wrong_times(placement, reasons)
    yield from _off_their_pins(placement, reasons)
    yield from _misordered(placement)
    for clash in clashes(placement):
        message = f"{clash.subject} clash on {clash.when}: they {clash.shared}."
        yield Violation(f"{clash.noun}_clashes", clash.meetings, message)
    yield from _rushed(placement, reasons)
    yield from _sections(placement)
    for subjects in all_subjects(placement, hard=True):
        items = Listing(subjects, hard=True)
        for item in range(len(items)):
            row = rows.rule_row(subjects.rows[subjects.row[items.subject[item]]])
            yield Violation(subjects.rule, *items.describe(item), rows=(row,))


def _on(placement: Placement, meeting: int, verb: str = "") -> str:
    problem, slot = placement.problem, placement.timetable.slots[meeting]
    return f"{problem.label(meeting)}{verb} on {problem.week.label(slot)}"


def _in_wrong_rooms(placement: Placement, reasons: Reasons) -> Iterator[Violation]:
    problem = placement.problem
    for meeting in hard.in_unsuitable_rooms(placement).tolist():
        event, room = placement.event[meeting], placement.room[meeting]
        message = f"{problem.label(meeting)} needs a room, and has none."
        if room >= 0:
            fault = reasons.unsuitable(event, room, placement.seats[event])
            message = f"{problem.label(meeting)} is in room {problem.rooms[room]}, which {fault}."
        yield Violation("unsuitable_rooms", (meeting,), message)


def _at_wrong_times(placement: Placement, reasons: Reasons) -> Iterator[Violation]:
    problem, slots = placement.problem, placement.timetable.slots
    for meeting in hard.at_wrong_times(placement).tolist():
        event, where = placement.event[meeting], _on(placement, meeting, " starts")
        if (allowed := placement.extras.starts[event])[slots[meeting]]:
            lasts = counted(placement.extras.duration[meeting], "period")
            message = f"{where} and lasts {lasts}, so it runs into a break or the end of the day."
            yield Violation("wrong_times", (meeting,), message)
        else:
            periods = period_names(np.unique(problem.week.number[allowed]).tolist())
            message = f"{where}, but may start only in {periods}."
            yield Violation("wrong_times", (meeting,), message, (rows.starts_row(problem, event),))
    for meeting in hard.in_unavailable_slots(placement).tolist():
        event, length = placement.event[meeting], int(placement.calendar.duration[meeting])
        room = placement.room[[meeting]][placement.room[[meeting]] >= 0]
        who = reasons.unavailable_to(event, slots[[meeting]], room, length)
        part = "which" if length == 1 else f"for {length} periods, and some of that time"
        message = f"{_on(placement, meeting, ' is')}, {part} is unavailable to {who}."
        broken = (
            rows.absence_row(problem, absence)
            for absence in reasons.absences(event, room, length)
            if absence.starts[slots[meeting]]
        )
        yield Violation("unavailable", (meeting,), message, tuple(broken))


def _off_their_pins(placement: Placement, reasons: Reasons) -> Iterator[Violation]:
    problem = placement.problem
    for meeting in hard.broken_pins(placement).tolist():
        pinned = f"{problem.label(meeting)} is pinned to {reasons.pin(meeting)}"
        if problem.extras is not None and problem.meetings[placement.event[meeting]] > 1:
            message = f"{pinned}, but no meeting of the event with its length keeps that pin."
        else:
            when = problem.week.label(placement.timetable.slots[meeting])
            message = (
                f"{pinned}, but is on {when} in {room_name(problem, placement.room[meeting])}."
            )
        yield Violation("broken_pins", (meeting,), message, (rows.pin_row(reasons, meeting),))


def _misordered(placement: Placement) -> Iterator[Violation]:
    for first, second in hard.misordered_pairs(placement).tolist():
        verb = "come" if placement.calendar.duration[first] == 1 else "end"
        message = f"{_on(placement, first)} must {verb} before {_on(placement, second)}."
        row = rows.order_row(placement.problem, placement.event[first], placement.event[second])
        yield Violation("misordered", (first, second), message, (row,))


def _rushed(placement: Placement, reasons: Reasons) -> Iterator[Violation]:
    extras = placement.extras
    for kind in "teacher", "student":
        travellers = defaultdict(list)
        for person, first, second in hard.rushed(placement, kind).tolist():
            travellers[first, second].append(person)
        for (first, second), people in travellers.items():
            here, there = placement.building[[first, second]]
            message = sentence(
                f"{named(kind, placement.calendar.names(kind), people)} cannot get from "
                f"{_on(placement, first)} to {_on(placement, second)}: {extras.buildings[here]} to "
                f"{extras.buildings[there]} takes {counted(extras.travel[here, there], 'period')}"
            )
            row = rows.travel_row(reasons, here, there)
            yield Violation("travel", (first, second), message, (row,))


def _sections(placement: Placement) -> Iterator[Violation]:
    problem, extras, faults = placement.problem, placement.extras, hard.section_faults(placement)

    def meetings(event: int) -> tuple[int, ...]:
        return tuple(range(*problem.first_meeting[event : event + 2]))

    def students(pairs: np.ndarray) -> Iterator[tuple[int, str]]:
        for index in np.unique(pairs[:, 1]).tolist():
            who = pairs[pairs[:, 1] == index, 0]
            verb = "is" if len(who) == 1 else "are"
            yield index, f"{named('Student', problem.students, who)} {verb}"

    for course, who in students(faults.left_out):
        sections = f"the sizes and times of the sections of {extras.courses[course]}"
        message = f"{who} in no section of {extras.courses[course]}."
        yield Violation("unsectioned", (), message, (sections,))
    for course, who in students(faults.in_several):
        message = f"{who} in more than one section of {extras.courses[course]}."
        yield Violation("wrong_sections", (), message)
    for event, who in students(faults.unasked):
        message = (
            f"{who} put in {event_name(problem, event)}, which is no section of their courses."
        )
        yield Violation("wrong_sections", meetings(event), message)
    for event in faults.overfull.tolist():
        name, size = event_name(problem, event), extras.section_size[event]
        message = f"{name} has {counted(placement.people[event], 'student')}; its size is {size:,}."
        yield Violation("overfull_sections", meetings(event), message, (f"the size of {name}",))
