"""Who sends migrants to whom, and when."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from islands.evolve.population import Replacement
from islands.settings import Settings

Topology = Literal["ring", "complete", "random", "none"]


class MigrationSettings(Settings):
    topology: Topology = "ring"
    interval: Annotated[float, Field(ge=0.0001, le=1)] = 0.02  # share of the budget
    migrants: Annotated[int, Field(ge=1, le=1000)] = 1  # along each route
    replacement: Replacement = "worse"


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
