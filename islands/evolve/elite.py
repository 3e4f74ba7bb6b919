"""The finished timetables that an island keeps as parents: cheap, and unlike one another."""

from collections.abc import Callable
from itertools import combinations

from islands.evolve.individual import Individual

_NEAR = 0.25  # two members are near-copies if they differ by less than this share of the mean


class Elite:
    def __init__(self, size: int, difference: Callable[[Individual, Individual], int]) -> None:
        self.members: list[Individual] = []  # fittest first
        self._size, self._difference = size, difference

    def admit(self, newcomer: Individual) -> bool:
        """Add it unless it copies a member, remove one if that is too many, and say if it stays."""
        if any(self._are_copies(newcomer, member) for member in self.members):
            return False
        self.members = sorted([*self.members, newcomer], key=lambda member: member.fitness)
        if len(self.members) > self._size:
            del self.members[self._least_useful()]
        return any(member is newcomer for member in self.members)

    def _are_copies(self, one: Individual, other: Individual) -> bool:
        """Timetables of equal cost mostly differ only in what does not matter."""
        return one.fitness == other.fitness or not self._difference(one, other)

    def _least_useful(self) -> int:
        """The worse of two near-copies, since crossing those yields little; or else the worst."""
        pairs = [
            (self._difference(self.members[better], self.members[worse]), worse)
            for better, worse in combinations(range(len(self.members)), 2)
        ]
        if pairs:
            nearest, worse = min(pairs)
            if nearest < _NEAR * sum(difference for difference, _ in pairs) / len(pairs):
                return worse
        return len(self.members) - 1
