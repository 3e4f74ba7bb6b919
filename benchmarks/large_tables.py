"""A university of any size as CSV tables, with weeks, sections, travel and rules."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

CLASSES, STUDENTS, ROOMS, TEACHERS = 200, 1000, 15, 50  # in a department
LECTURES, SECTIONS = 80, 4  # its other classes are the sections of labs
WEEKS = "", "", "1-7", "8-14", "odd", "even", "3-12"
RULES = [
    ("rule", "kind", "value", "weight"),
    ("max_per_day", "student", 6, ""),
    ("max_per_day", "teacher", 5, ""),
    ("max_gaps_per_day", "student", 0, 1),
    ("max_days", "teacher", 3, 5),
]


def write_university(folder: Path, classes: int, seed: int = 1) -> None:
    """Departments share all their rooms, and one student in ten has a lecture in the next one."""
    random, departments = np.random.default_rng(seed), max(1, classes // CLASSES)
    labs = (CLASSES - LECTURES) // SECTIONS
    events: list[tuple[object, ...]] = [("event", "duration", "weeks", "teachers", "section_of")]
    enrolments = [("student", "event")]
    for own in range(departments):
        lab_weeks = random.choice(WEEKS, labs)
        for number in range(CLASSES):
            lab = (number - LECTURES) // SECTIONS
            weeks = random.choice(WEEKS) if lab < 0 else lab_weeks[lab]
            teacher, course = f"T{own}-{number % TEACHERS}", "" if lab < 0 else f"Lab{own}-{lab}"
            events.append((f"E{own}-{number}", random.integers(1, 3), weeks, teacher, course))
        for student in range(STUDENTS):
            # A programme has a tenth of the department's lectures and labs.
            programme = student % 10
            lectures = programme + 10 * random.choice(LECTURES // 10, 4, replace=False)
            taken = [f"E{own}-{lecture}" for lecture in lectures]
            chosen = programme + 10 * random.choice(labs // 10, 2, replace=False)
            taken += [f"Lab{own}-{lab}" for lab in chosen]
            if departments > 1 and random.random() < 0.1:
                taken.append(f"E{(own + 1) % departments}-{programme}")
            enrolments += [(f"S{own}-{student}", event) for event in taken]
    rooms = [
        (f"R{n}", (30, 30, 60, 90, 90)[n % 5], f"B{n % 3}") for n in range(ROOMS * departments)
    ]
    tables: dict[str, Sequence[Sequence[object]]] = {
        "events": events,
        "enrolments": enrolments,
        "rooms": [("room", "capacity", "building"), *rooms],
        "travel": [("from", "to", "periods"), ("B0", "B1", 1)],
        "rules": RULES,
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
