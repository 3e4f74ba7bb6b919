"""An island's members, and who among them breeds or leaves."""

import numpy as np

from islands.config.settings import Replacement
from islands.evolve.individual import Individual


def select(members: list[Individual], tournament: int, random: np.random.Generator) -> Individual:
    """The fittest of some members drawn at random."""
    drawn = random.integers(len(members), size=tournament)
    return min((members[index] for index in drawn), key=lambda member: member.selection_key)


class Population:
    def __init__(self, random: np.random.Generator) -> None:
        self.members: list[Individual] = []
        self._random = random

    def __len__(self) -> int:
        return len(self.members)

    def fittest(self, count: int) -> list[Individual]:
        return sorted(self.members, key=lambda member: member.selection_key)[:count]

    def admit(self, newcomer: Individual, replacement: Replacement) -> bool:
        """Put the newcomer in a member's place, if the rule lets it in."""
        if not self.members:
            self.members.append(newcomer)
            return True
        if replacement == "random":
            place = int(self._random.integers(len(self)))
        else:
            place = max(range(len(self)), key=lambda index: self.members[index].selection_key)
        if replacement == "worse" and self.members[place].selection_key <= newcomer.selection_key:
            return False
        self.members[place] = newcomer
        return True
