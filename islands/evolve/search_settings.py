"""The `[search]` table."""

from typing import Annotated, Literal

from pydantic import Field

from islands.settings import Settings

Temperature = Annotated[float, Field(ge=1e-6, le=1e15)] | Literal["auto"]


class SearchSettings(Settings):
    """All but `operators` are read only by "anneal"."""

    operators: Literal["anneal", "paper"] = "anneal"
    kempe_chains: bool = True  # without them, only transfers and swaps
    # The share of the budget in which some meetings are left out.
    loosening: Annotated[float, Field(ge=0, le=0.8)] = 0.2
    # In points of soft cost. Setting either asks for one plain geometric cooling.
    start_temperature: Temperature = "auto"
    end_temperature: Temperature = "auto"
    # The share of the budget between generations; the members are annealed meanwhile.
    generation: Annotated[float, Field(ge=0, le=1)] = 0.02
