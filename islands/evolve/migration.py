"""Who sends migrants to whom, and when."""

from collections.abc import Sequence

import numpy as np

from islands.config.settings import Topology

LONGEST_WAIT = 2  # epochs for which parts are held back for a slow island's


def routes(topology: Topology, islands: int, seed: int, epoch: int) -> list[tuple[int, int]]:
    """(source, target) pairs for one migration. The same arguments give the same routes."""
    if topology == "none" or islands < 2:
        return []
    if topology == "complete":
        return [(a, b) for a in range(islands) for b in range(islands) if a != b]
    ring = list(range(islands))
    if topology == "random":
        np.random.default_rng([seed, epoch]).shuffle(ring)
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def settled_epoch(epochs: Sequence[int]) -> int:
    """Given the epochs that the live islands have completed, the last whose parts are delivered.

    A part goes to every island, its sender included, and only together with the rest of its
    epoch's. So all islands recombine the same parts into the same timetable.
    """
    return max(min(epochs), max(epochs) - LONGEST_WAIT)
