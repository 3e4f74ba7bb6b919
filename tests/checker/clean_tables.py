"""Writes a problem as the plainest CSV tables, for a referee that has its own reader."""

import csv

import numpy as np

from islands.model.arrays import NOWHERE


def write_clean_tables(problem, timetable, folder):
    """Also `timetable.csv` and `sections.csv`."""
    extras, week = problem.extras, problem.week

    def write(table, columns, rows):
        with (folder / f"{table}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([columns.split(), *rows])

    def cell(values):
        return "|".join(map(str, values))

    def flagged(names, flags):
        return cell(np.array(names, object)[flags])

    def name(names, index):
        return names[index] if index >= 0 else ""

    def who(row):
        return cell(getattr(problem, f"{row.kind}s")[member] for member in row.members)

    def when(slots):
        return week.days[week.day[slots[0]]], cell(week.number[list(slots)])

    def label(meeting):
        event = problem.event_of[meeting]
        return problem.events[event], meeting - problem.first_meeting[event] + 1

    write("week", "day period", [when([slot]) for slot in range(week.slots)])
    write(
        "events",
        "event meetings duration starts weeks rooms features teachers section_of size",
        [
            (
                event,
                problem.meetings[index],
                cell(extras.duration[problem.event_of == index]),
                cell(np.unique(week.number[extras.starts[index]])),
                cell(np.flatnonzero(extras.weeks[index]) + 1),
                "none"
                if extras.roomless[index]
                else flagged(problem.rooms, extras.listed_rooms[index]),
                flagged(problem.features, problem.needs[index]),
                flagged(problem.teachers, problem.teaching.toarray()[:, index] > 0),
                name(extras.courses, extras.section_of[index]),
                "" if extras.section_size[index] == NOWHERE else extras.section_size[index],
            )
            for index, event in enumerate(problem.events)
        ],
    )
    write(
        "rooms",
        "room capacity features building reserved_for",
        [
            (
                room,
                problem.capacity[index],
                flagged(problem.features, problem.offers[index]),
                name(extras.buildings, extras.building[index]),
                flagged(problem.features, extras.reserved_for[index]),
            )
            for index, room in enumerate(problem.rooms)
        ],
    )
    write("groups", "student size", zip(problem.students, problem.group_size, strict=True))
    write(
        "enrolments",
        "student event",
        [
            (problem.students[student], names[index])
            for table, names in (
                (problem.enrolment, problem.events),
                (extras.requests, extras.courses),
            )
            for student, index in zip(*table.nonzero(), strict=True)
        ],
    )
    never = [("all", "", *when([slot])) for slot in np.flatnonzero(problem.closed)]
    for kind in "event", "room", "teacher", "student":
        for index, slot in np.argwhere(getattr(problem, f"{kind}_unavailable")):
            never.append((kind, getattr(problem, f"{kind}s")[index], *when([slot])))
    wishes = [
        (row.kind, who(row), *when(row.slots), cell(np.add(row.weeks, 1)), row.weight)
        for row in extras.unavailable
    ]
    write("unavailable", "kind name day period weeks weight", never + wishes)
    write(
        "rules",
        "rule kind name value periods weight",
        [
            (
                *(rule.type, rule.kind, who(rule)),
                cell(problem.rooms[room] for room in rule.rooms) or rule.value,
                *(cell(rule.periods), rule.weight),
            )
            for rule in extras.rules
        ],
    )
    write("order", "before after", np.array(problem.events)[problem.order])
    write(
        "travel",
        "from to periods",
        [
            (extras.buildings[here], extras.buildings[there], extras.travel[here, there])
            for here, there in np.argwhere(np.triu(extras.travel))
        ],
    )
    write(
        "pins",
        "event meeting day period room",
        [
            (*label(meeting), name(week.days, day), max(period, 0) or "", name(problem.rooms, room))
            for meeting, (day, period, room) in enumerate(
                zip(problem.pins.day, problem.pins.period, problem.pins.room, strict=True)
            )
            if max(day, period, room) != NOWHERE
        ],
    )
    write(
        "timetable",
        "event meeting day period room",
        [
            (*label(meeting), *when([timetable.slots[meeting]]), name(problem.rooms, room))
            for meeting, room in enumerate(timetable.rooms)
            if timetable.placed[meeting]
        ],
    )
    chosen = [(problem.students[who], problem.events[event]) for who, event in timetable.sections]
    write("sections", "student event", chosen)
