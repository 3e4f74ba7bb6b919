"""Runs that may be pooled, and pools that may be compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from islands.experiments.report.stored_runs import StoredRun
from islands.results.identity import RunKey

# A run ends at the first report after its budget is spent. Beyond this, it had more than its due.
_OVERRUN_SHARE = 0.05
_OVERRUN_SECONDS = 0.25


@dataclass(frozen=True)
class Sample:
    """Runs that differ only in their seed."""

    label: str  # the configuration, told apart from any other of its name
    budget: str
    stored: list[StoredRun]  # earliest first, with repeats and the runs that have not finished
    absent: Sequence[int] = ()  # seeds that its rivals have, where no plan says what was meant

    @property
    def first(self) -> StoredRun:
        return self.stored[0]

    @property
    def key(self) -> RunKey:
        return self.first.key

    @cached_property
    def tries(self) -> dict[int, list[StoredRun]]:
        """The finished runs of each seed."""
        tries: dict[int, list[StoredRun]] = {}
        for run in self.stored:
            if run.status == "finished":
                tries.setdefault(run.key.seed, []).append(run)
        return tries

    @cached_property
    def runs(self) -> list[StoredRun]:
        """Best first. Of a seed's tries the first counts: the best would flatter the solver."""
        firsts = (tries[0] for tries in self.tries.values())
        return sorted(firsts, key=lambda run: (run.rank_key, run.key.seed))

    @cached_property
    def missing(self) -> list[int]:
        """The seeds that have no finished run."""
        return sorted({*self.absent, *(run.key.seed for run in self.stored)} - self.tries.keys())

    @cached_property
    def costs(self) -> list[int]:
        """Of the feasible runs."""
        return [run.cost for run in self.runs if run.cost is not None]

    @property
    def all_feasible(self) -> bool:
        return len(self.costs) == len(self.runs)

    @cached_property
    def overruns(self) -> list[float]:
        """For each run that overran, what it had as a multiple of its budget."""
        key = self.key
        if key.budget_steps:
            budget, slack = float(key.budget_steps * key.islands), 0.0
            used = [float(run.moves or 0) for run in self.runs]
        elif key.budget_seconds:
            budget, slack = key.budget_seconds, _OVERRUN_SECONDS
            used = [run.search_seconds or 0 for run in self.runs]
        else:
            return []
        return [each / budget for each in used if each > budget * (1 + _OVERRUN_SHARE) + slack]


@dataclass(frozen=True)
class Scenario:
    """Samples whose costs can be compared: one problem, under one objective and one budget."""

    instance: str
    budget: str
    planned: list[Sample]  # with those that have no finished run

    @cached_property
    def samples(self) -> list[Sample]:
        return [sample for sample in self.planned if sample.runs]

    @cached_property
    def names(self) -> list[str]:
        """All that its runs call the instance."""
        runs = (run for sample in self.planned for run in sample.stored)
        return list(dict.fromkeys(run.key.instance for run in runs))

    @property
    def standard(self) -> bool:
        """Whether its costs mean what published ones do."""
        first = self.planned[0].first
        return first.standard_weights and first.key.previous_hash is None

    @property
    def any_feasible(self) -> bool:
        return any(sample.costs for sample in self.samples)


@dataclass(frozen=True)
class Study:
    """Scenarios that share a table and the tests across instances. No instance is in it twice."""

    measure: str  # what its costs are, such as "soft cost"
    weights: str  # empty if they are the problems' own
    configs: list[str]  # the samples' labels, in the order of a table's columns
    planned: list[Scenario]  # with those that have no finished run

    @cached_property
    def scenarios(self) -> list[Scenario]:
        return [scenario for scenario in self.planned if scenario.samples]

    @property
    def has_one_budget(self) -> bool:
        return len({scenario.budget for scenario in self.planned}) == 1

    @property
    def budget(self) -> str:
        return self.planned[0].budget if self.has_one_budget else "each instance's own budget"

    @property
    def conditions(self) -> str:
        """What follows a table's subject in its title."""
        return f"after {self.budget}" + (f", with {self.weights}" if self.weights else "")

    @property
    def samples(self) -> list[tuple[Scenario, Sample]]:
        return [(scenario, sample) for scenario in self.planned for sample in scenario.planned]
