"""How long a run may search, and what ends it sooner."""

import math
from dataclasses import dataclass

from islands.errors import InputError


@dataclass(frozen=True)
class Budget:
    """Either wall-clock seconds, or steps for each island. Only steps are reproducible."""

    seconds: float | None = None
    steps: int | None = None
    # The stop rules.
    target: int | None = None  # a feasible timetable that costs no more is good enough
    until_feasible: bool = False
    stall_seconds: float | None = None  # so long with nothing better

    def __post_init__(self) -> None:
        amounts = [amount for amount in (self.seconds, self.steps) if amount is not None]
        if len(amounts) != 1:
            raise InputError("Give either a time or a number of steps, not both.")
        if not 0 < amounts[0] < math.inf:
            raise InputError(f"The search budget must be more than 0, not {amounts[0]}.")

    def progress(self, seconds: float, steps: int) -> float:
        """The share spent, from 0 to 1."""
        if self.steps is not None:
            return min(1.0, steps / self.steps)
        assert self.seconds is not None
        return min(1.0, seconds / self.seconds)

    def is_met(self, feasible: bool, cost: int) -> bool:
        """Whether such a timetable is good enough to end the run."""
        on_target = self.target is not None and cost <= self.target
        return feasible and (self.until_feasible or on_target)

    def __str__(self) -> str:
        return f"{self.steps:,} steps" if self.seconds is None else f"{self.seconds:,g} s"
