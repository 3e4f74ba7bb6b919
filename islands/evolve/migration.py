"""Who sends migrants to whom, and when."""

import numpy as np

from islands.search_settings import Topology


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
