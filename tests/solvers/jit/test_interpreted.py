import json
import os
import subprocess
import sys

import numba

WORKING = """
import numpy as np
from islands.solvers.jit.bits import bit, lowest_bit, popcount, shift_down, without_lowest
from islands.solvers.jit.rng import below, exponential, new_rng, random_word, uniform

def draw(rng, word):
    return (
        popcount(word), lowest_bit(word), without_lowest(word), bit(word), shift_down(word, 7),
        random_word(rng), below(rng, 1000), uniform(rng), exponential(rng),
    )

def draws(draw):
    rng = new_rng(np.random.SeedSequence(1))
    words = [0, 1, 63, -1, -(2**63), 2**63 - 1, 0x5A5A_0000_FFFF_1200]
    return [[repr(np.array(each).item()) for each in draw(rng, np.int64(w))] for w in words]
"""


def test_bits_and_random_numbers_are_the_same_in_a_debugger():
    script = f"{WORKING}\nimport json; print(json.dumps(draws(draw)))"
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", script]
    printed = subprocess.check_output(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    compiled = {"__name__": __name__}
    exec(WORKING, compiled)
    assert json.loads(printed) == compiled["draws"](numba.njit(compiled["draw"]))
