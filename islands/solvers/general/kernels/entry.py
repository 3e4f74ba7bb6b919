"""The one way into the compiled search from Python.

Each kernel would compile its own copy of all that it calls, so one kernel does every task.
"""

from islands.solvers.general.kernels.anneal import anneal
from islands.solvers.general.kernels.crossover import recombine
from islands.solvers.general.kernels.layout import lay_out, recount_sets
from islands.solvers.general.kernels.reference import by_reference
from islands.solvers.general.kernels.state import Search
from islands.solvers.general.kernels.tidying import prune, settle_rooms
from islands.solvers.jit.compiling import kernel

PLACE, ANNEAL, LAY_OUT, RECOUNT_SETS, PRUNE, RECOMBINE, SETTLE_ROOMS = range(7)


@kernel
def perform(state: Search, task: int, steps: int, cost: float) -> tuple[float, float, float]:
    """Gives what the task's function gives, padded with zeros. Only `anneal` reads the rest."""
    search = by_reference(state)
    if task <= ANNEAL:
        return anneal(search, steps, cost, task == PLACE)
    if task == LAY_OUT:
        cost, breaches = lay_out(search)
        return cost, float(breaches), 0.0
    if task == RECOUNT_SETS:
        recount_sets(search)
    elif task == PRUNE:
        prune(search)
    elif task == RECOMBINE:
        recombine(search)
    else:
        settle_rooms(search)
    return 0.0, 0.0, 0.0
