"""What each configured soft rule costs."""

from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, create_model

from islands.model.rule_types import CONFIGURED_RULES

# Of every TOML table: immutable, with no unknown keys and no silent conversions.
STRICT = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

Weight = Annotated[int, Field(ge=0, le=1_000_000)]

_FIELDS: dict[str, Any] = {
    name: (Weight, rule.default_weight) for name, rule in CONFIGURED_RULES.items()
}
_RuleWeights: Any = create_model("RuleWeights", __config__=STRICT, **_FIELDS)


class Weights(_RuleWeights):
    """A field for each of `CONFIGURED_RULES`, in points per breach and person, and `moved`."""

    # Points per meeting, not per person, for leaving the slot it had in an earlier timetable.
    # "auto" puts fewer moves before any gain in soft cost. Never part of the reported soft cost.
    moved: Weight | Literal["auto"] = "auto"
