import subprocess
import sys

import pytest

from islands.config.load import load_config
from islands.solvers.registry import ignored_settings
from tests.support.office import make

# In a process of its own, since other tests will have loaded kernels into this one.
SEARCH_AFTER_COMPILING = """
import gc, sys
import numpy as np
from numba.core.dispatcher import Dispatcher
from islands.config.load import load_config
from islands.solvers.registry import choose_solver, compile_kernels
from islands.config.budget import Budget
from islands.evolve.operators import Pace
from islands.model.generate import generate

def loaded():
    kernels = (each for each in gc.get_objects() if type(each).__base__ is Dispatcher)
    return {each.__name__: len(each.signatures) for each in kernels if each.signatures}

config = load_config(sys.argv[1], sys.argv[2:])
problem, budget = generate("medium")[0], Budget(steps=10**7)
compile_kernels(problem, config)
before = loaded()
solver = choose_solver(problem, config)
operators = solver.new_operators(problem, config, budget, np.random.SeedSequence(1))
member = operators.create()
for progress in (0.0, 0.01, 0.5, 0.99):
    operators.pace(Pace(budget, progress))
    member = operators.improve(operators.mutate(operators.cross(member, member)))
assert before and loaded() == before, (before, loaded())
"""


@pytest.mark.slow
@pytest.mark.parametrize("config", ["default", "paper", "default search.operators=general"])
def test_no_kernel_is_left_to_compile_out_of_the_budget(config):
    command = [sys.executable, "-c", SEARCH_AFTER_COMPILING, *config.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_a_setting_is_ignored_unless_the_solver_or_the_run_reads_it():
    def ignored(islands, *settings):
        return ignored_settings(make("A"), load_config("default", settings), islands)

    paper = {"paper.s_max", "paper.step", "paper.ls2", "paper.ls2_sample", "weights.moved"}
    assert ignored(2) == paper
    assert {"migration.topology", "migration.migrants"} < ignored(1)
    assert "search.loosening" in ignored(2, "search.operators=general")
    assert ignored(2, "search.operators=paper") & paper == {"weights.moved"}
