"""What the steady-state loop needs from an algorithm."""

from collections import Counter
from typing import Protocol

import numpy as np

from islands.evolve.individual import Individual


class Operators(Protocol):
    """Each call takes at most a fraction of a second, so that a run can stop promptly.

    All that they do depends only on their arguments and on `snapshot()`, never on a clock.
    """

    steps: int  # moves tried so far; every `improve` adds at least one
    counts: Counter[str]  # outcomes by operator, for the results

    def create(self) -> Individual:
        """A starting individual, before local search."""

    def cross(self, first: Individual, second: Individual) -> Individual: ...

    def mutate(self, individual: Individual) -> Individual: ...

    def improve(self, individual: Individual) -> Individual:
        """Local search."""

    def snapshot(self) -> dict[str, np.ndarray]:
        """Random state and whatever else is remembered, apart from `steps` and `counts`."""

    def restore(self, snapshot: dict[str, np.ndarray]) -> None: ...
