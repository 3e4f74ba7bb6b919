"""An island's members, and who among them breeds or leaves."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from islands.evolve.individual import Individual
from islands.settings import Settings

# Whom a newcomer replaces: the worst member if it is worse than the newcomer, the worst member
# regardless, or a random one.
Replacement = Literal["worse", "worst", "random"]
Probability = Annotated[float, Field(ge=0, le=1)]


class PopulationSettings(Settings):
    size: Annotated[int, Field(ge=1, le=1000)] | Literal["auto"] = "auto"
    tournament: Annotated[int, Field(ge=1, le=1000)] = 2
    crossover: Probability = 0.0
    mutation: Probability = 0.0


class Population:
    def __init__(self, random: np.random.Generator) -> None:
        self.members: list[Individual] = []
        self._random = random

    def __len__(self) -> int:
        return len(self.members)

    def select(self, tournament: int) -> Individual:
        """The fittest of some members drawn at random."""
        drawn = self._random.integers(len(self), size=tournament)
        return min((self.members[index] for index in drawn), key=lambda member: member.promise)

    def fittest(self, count: int) -> list[Individual]:
        return sorted(self.members, key=lambda member: member.promise)[:count]

    def admit(self, newcomer: Individual, replacement: Replacement) -> bool:
        """Put the newcomer in a member's place, if the rule lets it in."""
        if replacement == "random":
            place = int(self._random.integers(len(self)))
        else:
            place = max(range(len(self)), key=lambda index: self.members[index].promise)
        if replacement == "worse" and self.members[place].promise <= newcomer.promise:
            return False
        self.members[place] = newcomer
        return True
