"""Every setting of a run, a class for each TOML table."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BaseModel, Field, model_validator

from islands.model.weights import STRICT, Weights

if TYPE_CHECKING:  # NumPy is slow to import, and a wrong setting should be reported at once
    from islands.model.problem import Problem

Temperature = Annotated[float, Field(ge=1e-6, le=1e15)] | Literal["auto"]
Probability = Annotated[float, Field(ge=0, le=1)]
Topology = Literal["ring", "complete", "random", "none"]
# Whom a newcomer replaces: the worst member if it is worse than the newcomer, the worst member
# regardless, or a random one.
Replacement = Literal["worse", "worst", "random"]


class Settings(BaseModel):
    model_config = STRICT


class SearchSettings(Settings):
    """All but `operators` are read only by the annealing solvers."""

    # "anneal" is the fastest annealing solver that can take the problem.
    operators: Literal["anneal", "general", "paper"] = "anneal"
    kempe_chains: bool = True  # without them, only transfers and swaps
    # The share of the budget in which the search is relaxed: some meetings may be left out.
    loosening: Annotated[float, Field(ge=0, le=0.8)] = 0.2
    # Unless this is set, the default `loosening` gives way to what the problem is found to need.
    fixed_loosening: bool = False
    # In points of soft cost. Setting either asks for one plain geometric cooling.
    start_temperature: Temperature = "auto"
    end_temperature: Temperature = "auto"
    # The share of the budget between generations; the members are annealed meanwhile.
    generation: Annotated[float, Field(ge=0, le=1)] = 0.02


class PopulationSettings(Settings):
    size: Annotated[int, Field(ge=1, le=1000)] | Literal["auto"] = "auto"
    tournament: Annotated[int, Field(ge=1, le=1000)] = 2
    crossover: Probability = 0.0
    mutation: Probability = 0.0
    # Partition crossover of finished timetables and of migrants. Without it, islands only select.
    recombine: bool = True


class MigrationSettings(Settings):
    topology: Topology = "ring"
    interval: Annotated[float, Field(ge=0.0001, le=1)] = 0.02  # share of the budget
    migrants: Annotated[int, Field(ge=1, le=1000)] = 1  # along each route
    replacement: Replacement = "worse"


class PaperSettings(Settings):
    """Jat and Yang's algorithm. Read only when `search.operators` is "paper"."""

    # The most steps in one run of LS1. "auto" is the paper's figure for the problem's class.
    s_max: Annotated[int, Field(ge=1, le=1_000_000_000)] | Literal["auto"] = "auto"
    step: Literal["move", "trial"] = "move"  # what `s_max` counts: moves made, or moves tried
    ls2: bool = True  # without LS2, this is the EA that the paper compares itself with
    ls2_sample: Annotated[float, Field(gt=0, le=1)] = 0.2  # share of the slots


class CheckpointSettings(Settings):
    # Seconds. "auto" is a twentieth of the budget, and never over a minute.
    interval: Annotated[float, Field(gt=0)] | Literal["auto"] = "auto"


class Config(Settings):
    """Every setting of a run. A key that a file leaves out has the default preset's value."""

    name: Annotated[str, Field(min_length=1)] = "default"
    search: SearchSettings = SearchSettings()
    population: PopulationSettings = PopulationSettings()
    migration: MigrationSettings = MigrationSettings()
    weights: Weights = Weights()
    checkpoint: CheckpointSettings = CheckpointSettings()
    paper: PaperSettings = PaperSettings()

    @model_validator(mode="before")
    @classmethod
    def _without_numpy(cls, given: Any) -> Any:
        return _plain(given)

    def for_problem(self, problem: "Problem") -> "Config":
        """If the problem states its own wishes, the soft weights that nobody set become 0."""
        if not problem.states_wishes:
            return self
        unset = Weights.model_fields.keys() - self.weights.model_fields_set - {"moved"}
        weights = self.weights.model_copy(update=dict.fromkeys(unset, 0))
        return self.model_copy(update={"weights": weights})


def _plain(given: Any) -> Any:
    """A setting that comes out of an array or a data frame is a NumPy scalar."""
    if isinstance(given, dict):
        return {key: _plain(value) for key, value in given.items()}
    return given.item() if getattr(given, "shape", None) == () else given
