"""The settings of Jat and Yang's memetic algorithm. The operators are in `paper_operators`."""

from typing import Annotated, Literal

from pydantic import Field

from islands.settings import Settings


class PaperSettings(Settings):
    """The `[paper]` table, read only when `search.operators` is "paper"."""

    # The most steps in one run of LS1. "auto" is the paper's figure for the problem's class.
    s_max: Annotated[int, Field(ge=1, le=1_000_000_000)] | Literal["auto"] = "auto"
    step: Literal["move", "trial"] = "move"  # what `s_max` counts: moves made, or moves tried
    ls2: bool = True  # without LS2, this is the EA that the paper compares itself with
    ls2_sample: Annotated[float, Field(gt=0, le=1)] = 0.2  # share of the slots
