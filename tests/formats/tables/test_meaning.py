"""A cell is read whole or draws a message, and advice never changes what it means."""

import csv
import io
import random

import numpy as np
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.tables.problem.read import from_tables

CAMPUS = "room,capacity,building\nR1,30,A\nR2,30,B\n"
ADDITIONS = [
    f"{{}} {word}" for word in ("not", "tbc", "min", "pm", "weeks", "only", "odd", "(old)")
]
ADDITIONS += [f"{word} {{}}" for word in ("not", "max", "about", "after")]
ADDITIONS += [f"{{}}{sign}" for sign in "?*+-%!"] + [f"{sign}{{}}" for sign in "#-!<>~"]


def test_a_word_or_sign_added_to_any_cell_is_read_or_spoken_of(term):
    tables = term.tables | {"order": "before,after\nLEC,WEB\n"}
    tables["week"] = "day,period,start,end\nMon-Tue,1-2|4-5,9:00,14:00\nWed,1-2,9:00,11:00\n"
    rows = {name: list(csv.reader(io.StringIO(text))) for name, text in tables.items()}

    def read():
        frames = {name: {c[0]: c[1:] for c in zip(*rows[name], strict=True)} for name in rows}
        notes = []
        return from_tables(**frames, notify=notes.append), len(notes) > 1

    clean, said = read()
    assert not said
    rng, silent = random.Random(19), []
    cells = [(row, at) for table in rows.values() for row in table for at in range(len(row))]
    for row, at in (cell for cell in cells if cell[0][cell[1]]):
        before = row[at]
        for addition in rng.sample(ADDITIONS, 2):
            row[at] = addition.format(before)
            try:
                problem, said = read()
            except InputError:
                continue
            # A new name must be there to see, "odd" must count, and a unit may say nothing new.
            names = {*problem.teachers, *problem.students, *problem.features, *problem.rooms}
            same = problem.fingerprint == clean.fingerprint and problem.week == clean.week
            meant = addition[3:] in (("weeks", "pm") if same else ("odd",))
            if not (said or meant or set(row[at].split("|")) <= names or row[at] == "max capacity"):
                silent.append(row[at])
        row[at] = before
    assert silent == []


@pytest.mark.parametrize(
    ("cell", "weeks"),
    [
        ("1-6, odd", [1, 3, 5]),
        ("even weeks, 1-6", [2, 4, 6]),
        ("3-6 (odd)", [3, 5]),
        ("odd weeks 1 to 4|6", [1, 3, 6]),
        ("odd|6", [1, 3, 5, 6]),
    ],
)
def test_a_range_with_a_word_is_the_odd_or_even_weeks_in_it(only, cell, weeks):
    problem = read_problem(only(events=f'event,weeks\nE1,"{cell}"\nE2,1-6\n'))
    assert (np.flatnonzero(problem.extras.weeks[0]) + 1).tolist() == weeks
    assert not problem.warnings


@pytest.mark.parametrize(
    ("given", "doubt"),
    [
        ({"events": "event,weeks\nE1,1-6|odd\nE2,\n"}, 'only the odd ones, write "1-6 odd"'),
        ({"events": 'event,weeks\nE1,"1-6, odd"\nE2,9\n'}, "and all odd weeks as well"),
        ({"events": "event,rooms\nE1,R1 and R2\nE2,R1 or R2\n"}, '"R1 and R2" is read as a choice'),
        ({"events": "event,duration\nE1,2+\nE2,\n"}, 'the "+" of duration "2+" is not read'),
        ({"unavailable": "kind,name,day\nroom,!R1,Mon\n"}, 'took "!R1" to mean the room "R1"'),
        ({"travel": "from,to,periods\nA,B,15\n"}, "row 2: travel of 15 periods is longer than"),
        ({"travel": "from,to,periods\nA,B,5\n"}, "It counts periods, not minutes"),
        (
            {
                "travel": "from,to,periods\nA,B,2\n",
                "week": "day,start,end\nMon,11:00,12:00\nMon,15:00,16:00\n",
            },
            "from 12:00 to 15:00 counts as 1 period, though it is as long as 3",
        ),
        (
            {
                "travel": "from,to,periods\nA,B,1\n",
                "week": "day,period,start,end\nMon,1,9:00,10:00\nMon,3,10:00,11:00\n",
            },
            "counts as 1 period, though it is as long as 0",
        ),
        (
            {
                "events": "event,section_of\nL1,C\nL2,C\nB1,L1\n",
                "enrolments": "student,event\nS,C\n",
            },
            'row 4: section_of "L1" is not followed',
        ),
        ({"events": "event,section_of\nE1,\nE2,\nLab,e1\n"}, '"e1" is not the event "E1"'),
    ],
)
def test_a_value_that_may_not_be_meant_is_doubted(only, given, doubt):
    [warning] = read_problem(only(rooms=CAMPUS, **given)).warnings
    assert doubt in warning


@pytest.mark.parametrize(
    ("table", "text", "advice"),
    [
        ("events", "event,duration\nE1,1:30\nE2,\n", "the column counts periods"),
        ("events", "event,duration\nE1,2 hours\nE2,\n", "the column counts periods"),
        ("events", "event,size\nE1,30-40\nE2,\n", "Write one number of people"),
        ("events", "event,meetings\nE1,12 a term\nE2,\n", "Write how many there are in a week"),
        ("events", "event,weeks\nE1,42-5\nE2,\n", "Weeks count from the start of term"),
        ("events", "event,weeks\nE1,01.дек\nE2,\n", "has turned into a date"),
        ("events", "event,weeks\nE1,12w\nE2,\n", "does not say which weeks"),
        ("events", "event,rooms\nE1,not R1\nE2,\n", "Only names are read here"),
        ("events", "event,rooms\nE1,R1-R9\nE2,\n", "If it is a range, list each"),
        ("enrolments", "student,event\nS,E1 or E2\n", 'make them sections with "section_of"'),
        ("travel", "from,to,periods\nA,B,15 min\n", "Write how many periods it takes"),
        ("travel", "from,to,periods (minutes)\nA,B,2\n", "It counts periods, not minutes"),
        ("rules", "rule,kind,value\nmin_in_a_row,teacher,1\n", "The rules are"),
        ("rules", "rule,kind\nnot_same_time,event\n", "The rules are"),
        ("rules", "rule,kind\nisolated,teacher/student\n", "with a row for each kind"),
    ],
)
def test_advice_drops_nothing_of_what_was_written(only, mistakes, table, text, advice):
    [found] = mistakes(only(rooms=CAMPUS, **{table: text}))
    assert advice in found and "Did you mean" not in found and "such as 1" not in found
