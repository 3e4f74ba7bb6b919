"""The one way into the compiled search from Python.

Each kernel would compile its own copy of all that it calls, so one kernel does every task.
"""

from islands.solvers.general.kernels.native.reference import by_reference
from islands.solvers.general.kernels.search.anneal import anneal
from islands.solvers.general.kernels.search.crossover import recombine
from islands.solvers.general.kernels.search.layout import count_empty, lay_out
from islands.solvers.general.kernels.search.pruning import prune
from islands.solvers.general.kernels.search.shedding import shed
from islands.solvers.general.kernels.state import Search
from islands.solvers.jit.compiling import kernel

PLACE, ANNEAL, LAY_OUT, COUNT_EMPTY, PRUNE, SHED, RECOMBINE = range(7)


@kernel
def perform(state: Search, task: int) -> None:
    """A task reads `Search.parameters`, and leaves what it finds in `Search.outcome`."""
    search = by_reference(state)
    if task in (PLACE, ANNEAL):
        anneal(search, task == PLACE)
    elif task == LAY_OUT:
        lay_out(search)
    elif task == COUNT_EMPTY:
        count_empty(search)
    elif task == PRUNE:
        prune(search)
    elif task == SHED:
        shed(search)
    else:
        recombine(search)
