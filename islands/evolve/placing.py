"""The search for a timetable that places everything."""

from collections import Counter

import numpy as np

from islands.evolve.workbench import Workbench
from islands.model.arrays import NOWHERE, Integers
from islands.search.ejection import insert_waiting, new_pool

_INSERTIONS = 256  # between shuffles
_TENURE = 10
_DECAY_EVERY = 4096  # insertions
_STEPS_PER_INSERTION = 2


class Placer:
    """Ejection, with shuffles in between that open up new gaps."""

    def __init__(self, bench: Workbench, counts: Counter[str]) -> None:
        self._bench = bench
        self.pool = new_pool(bench.board, bench.people)

    def place(self, steps: int, shuffling: bool) -> tuple[int, Integers]:
        """Work on the bench's timetable. Give the steps taken, and the fullest timetable seen."""
        bench, pool = self._bench, self.pool
        unplaced = np.flatnonzero((bench.board.slots == NOWHERE) & bench.placeable)
        waiting, record, taken = len(unplaced), 2**62, 0
        pool.waiting[:waiting] = unplaced
        pool.tabu_until.fill(0)
        pool.record[:] = bench.board.slots
        while waiting and taken < steps:
            before = int(pool.clock[0])
            waiting, record = insert_waiting(
                bench.board, pool, bench.stream, waiting, _INSERTIONS, _TENURE, record
            )
            taken += (int(pool.clock[0]) - before) * _STEPS_PER_INSERTION
            if before // _DECAY_EVERY != pool.clock[0] // _DECAY_EVERY:
                pool.weight[:] = 1 + pool.weight * 9 // 10
            if waiting and shuffling:
                taken += bench.shuffle(_INSERTIONS)
        return taken, pool.record.copy()
