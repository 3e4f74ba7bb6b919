"""Who sends migrants to whom, and when."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from islands.config.settings import Config, Topology
from islands.evolve.individual import Individual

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


def finalists(config: Config, bests: Iterable[Individual | None]) -> list[Individual]:
    """Of the islands' results, those that the leader is to recombine with its own at the end.

    They are the distinct feasible ones, fittest first. Islands that do not migrate stay apart.
    """
    if config.migration.topology == "none" or not config.population.recombine:
        return []
    distinct: list[Individual] = []
    for best in sorted(filter(None, bests), key=lambda best: best.fitness):
        if best.feasible and all(best.timetable != other.timetable for other in distinct):
            distinct.append(replace(best, temperature=None, mean_cost=None))
    # The leader's own is among them, since it may have been found after its last cooling ended.
    return distinct if len(distinct) > 1 else []


def settled_epoch(epochs: Sequence[int]) -> int:
    """Given the epochs that the live islands have completed, the last whose parts are delivered.

    A part goes to every island, its sender included, and only together with the rest of its
    epoch's. So all islands recombine the same parts into the same timetable.
    """
    return max(min(epochs), max(epochs) - LONGEST_WAIT)
