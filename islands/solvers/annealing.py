"""What the annealing solvers share: one member, an elite, and migrants that have a temperature."""

from abc import abstractmethod
from collections.abc import Sequence

from islands.config.settings import Config, Replacement
from islands.evolve.individual import Individual
from islands.evolve.operators import Operators
from islands.evolve.population import Population

SETTINGS = frozenset({"search.start_temperature", "search.end_temperature", "search.generation"})


class Annealing(Operators):
    population_size = 1
    elite_size = 3

    def __init__(self, config: Config) -> None:
        super().__init__()
        self.generation, self._config = config.search.generation, config

    @abstractmethod
    def welcomes(self, migrant: Individual) -> bool:
        """Whether it is at a temperature at which it can be compared with this island's members."""

    def cross_migrant(self, member: Individual, migrant: Individual) -> Individual:
        """What is offered a place when a migrant arrives that is still being annealed."""
        return migrant

    def immigrate(
        self, population: Population, migrants: Sequence[Individual], replacement: Replacement
    ) -> list[bool]:
        return [self._take_in(population, migrant, replacement) for migrant in migrants]

    def _take_in(
        self, population: Population, migrant: Individual, replacement: Replacement
    ) -> bool:
        self.statistics.note(migrant)
        members = population.members
        if migrant.is_finished and any(member.temperature is not None for member in members):
            return False  # it is cheaper than they are only because it is cold
        if not self.welcomes(migrant):
            return False
        if members and migrant.temperature is not None and self._config.population.recombine:
            migrant = self.cross_migrant(population.fittest(1)[0], migrant)
        return population.admit(migrant, replacement)
