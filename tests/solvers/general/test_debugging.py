"""Under NUMBA_DISABLE_JIT=1 the kernels are plain Python, and take the same course."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from islands.solvers.general.local_search import LocalSearch
from tests.support.terms import random_term
from tests.support.universities import random_university

TRACED = """
import json, sys
from tests.solvers.general.test_debugging import courses

entered = set()
def trace(frame, *_):
    entered.add(frame.f_code.co_name)
sys.settrace(trace)
print(json.dumps([courses(), sorted(entered)]))
"""


def courses():
    """What placing, annealing and crossing make of a few problems."""
    results = []
    for problem in random_term(3, required=False), random_university(2), random_university(7):
        search = LocalSearch(problem, np.random.SeedSequence(1))
        search.place(300)
        donor = search.individual().timetable
        steps = search.anneal(1500, search.scales.hot, 8 * search.scales.hot).steps
        search.recombine(donor)
        child = search.individual()
        arrays = child.timetable.slots, child.timetable.rooms, child.timetable.sections
        results.append([steps, child.cost, *(array.tolist() for array in arrays)])
    return results


def test_a_debugger_can_step_through_the_kernels_and_gets_the_same_timetables():
    done = subprocess.run(
        [sys.executable, "-c", TRACED],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    interpreted, entered = json.loads(done.stdout)
    assert interpreted == courses()
    assert {"put_back", "link_holds", "_day_cost", "try_section", "_take_group"} <= set(entered)
