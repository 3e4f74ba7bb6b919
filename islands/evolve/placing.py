"""The search for a timetable that places everything."""

import numpy as np

from islands.evolve.workbench import Workbench
from islands.model.arrays import NOWHERE, Integers
from islands.search.ejection import UNIT_WEIGHT, insert_waiting, new_pool

# Coolings, each longer than the last, with temperatures in ordinary meetings' weights.
_HOTTEST, _COLDEST = 0.42, 0.2
_FIRST_COOLING = 500  # attempts a meeting
_GROWTH = 3
_BATCH = 8  # attempts a meeting, at one temperature
_MEMORY = 0.995  # the share of its gained weight that a meeting keeps after a batch
_STEPS_PER_ATTEMPT = 2


class Placer:
    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self.pool = new_pool(bench.board, bench.people)
        # A meeting with many conflicts is hard to put back, so it is dear to eject.
        clashes = bench.board.clashes
        counted = np.cumsum(np.bitwise_count(clashes.run_mask), dtype=np.int64)
        conflicts = np.diff(np.append(0, counted)[clashes.first_run])
        usual = max(1.0, conflicts.sum() / max(1, len(conflicts)))
        self._own_weight = (UNIT_WEIGHT * (0.1 + 0.9 * conflicts / usual)).astype(np.int64)
        self.pool.weight[:] = self._own_weight

    def place(self, steps: int) -> tuple[int, Integers]:
        """Work on the bench's timetable. Give the steps taken, and the fullest timetable seen."""
        bench, pool = self._bench, self.pool
        unplaced = np.flatnonzero((bench.board.slots == NOWHERE) & bench.placeable)
        waiting, record, began = len(unplaced), 2**62, int(pool.clock[0])
        pool.waiting[:waiting] = unplaced
        pool.tabu_until.fill(0)
        pool.record[:] = bench.board.slots
        batch = max(1024, _BATCH * len(pool.weight))
        while waiting and (pool.clock[0] - began) * _STEPS_PER_ATTEMPT < steps:
            waiting, record = insert_waiting(
                bench.board, pool, bench.stream, waiting, batch, self._temperature(), record
            )
            gained = pool.weight - self._own_weight
            pool.weight[:] = self._own_weight + (gained * _MEMORY).astype(np.int64)
        return (int(pool.clock[0]) - began) * _STEPS_PER_ATTEMPT, pool.record.copy()

    def _temperature(self) -> float:
        into, length = int(self.pool.clock[0]), _FIRST_COOLING * len(self.pool.weight)
        while into >= length:
            into, length = into - length, length * _GROWTH
        return _HOTTEST * (_COLDEST / _HOTTEST) ** (into / length)
