"""Reading and checking how much a run is asked to do."""

import re
from decimal import Decimal, InvalidOperation
from numbers import Integral, Real

from islands.config.budget import Budget
from islands.errors import InputError

DEFAULT_SECONDS = 60
MOST_SECONDS = 366 * 86_400
MOST_STEPS = MOST_COST = 10**18
MOST_ISLANDS = 1024
LARGEST_SEED = 2**63 - 1

_UNITS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86_400}
_PART = r"(\d+\.?\d*|\.\d+)\s*(min|[smhd])\s*"


def budget_of(
    time: float | str | None,
    steps: float | str | None,
    target: float | None = None,
    until_feasible: bool = False,
    stall: float | str | None = None,
) -> Budget:
    """The budget for a time such as 90, "15m" or "1h30m", or for steps such as "2e8"."""
    if time is not None and steps is not None:
        raise InputError("Give either a time or a number of steps, not both.")
    if target is not None and until_feasible:
        raise InputError(
            "Give either --target or --until-feasible: the first feasible timetable would end "
            "the run, whatever its cost."
        )
    if time is None and steps is None:
        time = DEFAULT_SECONDS
    return Budget(
        seconds=None if time is None else seconds_of(time),
        steps=None if steps is None else _steps(steps),
        target=None if target is None else _target(target),
        until_feasible=bool(until_feasible),
        stall_seconds=None if stall is None else seconds_of(stall, "The stall time"),
    )


def check_addition(budget: Budget, more: Budget) -> None:
    if (budget.steps is None) != (more.steps is None):
        given, flag = ("a time", "--time") if budget.steps is None else ("steps", "--steps")
        raise InputError(f"This run was given {given}, so add to it with {flag}.")
    if (budget.seconds or 0) + (more.seconds or 0) > MOST_SECONDS:
        raise InputError("That would make the search time more than a year. Add less.")
    if (budget.steps or 0) + (more.steps or 0) > MOST_STEPS:
        raise InputError("That would make more than 1e18 steps. Add fewer.")


def check_seed(seed: int) -> int:
    return _whole(seed, "The seed", 0, LARGEST_SEED)


def check_islands(islands: int) -> int:
    return _whole(islands, "The number of islands", 1, MOST_ISLANDS)


def _whole(value: int, what: str, lowest: int, highest: int) -> int:
    if not isinstance(value, Integral) or not lowest <= value <= highest:
        raise InputError(
            f"{what} must be a whole number from {lowest} to {highest:,}, not {value!r}."
        )
    return int(value)


def _target(cost: float) -> int:
    """Costs are whole numbers, so one of at most 12.5 is one of at most 12."""
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= float(cost) <= MOST_COST:
        raise InputError(f"The target must be a cost from 0 to 1e18, not {cost!r}.")
    return int(float(cost))


def seconds_of(time: float | str, what: str = "The search time", may_be_0: bool = False) -> float:
    text = str(time).strip().lower()
    if re.fullmatch(f"(?:{_PART})+", text):
        seconds = sum(float(amount) * _UNITS[unit] for amount, unit in re.findall(_PART, text))
    else:
        try:
            seconds = float(text)
        except ValueError:
            raise InputError(
                f'"{time}" is not a time. Give seconds, or a unit: 90, 9.5, 15m, 8h or 1h30m.'
            ) from None
    if not (0 < seconds <= MOST_SECONDS or (may_be_0 and seconds == 0)):
        raise InputError(f"{what} must be more than 0 and at most a year, not {time}.")
    return seconds


def _steps(steps: float | str) -> int:
    try:
        amount = Decimal(str(steps))
        if 1 <= amount <= MOST_STEPS and amount == int(amount):
            return int(amount)
    except InvalidOperation:
        pass
    raise InputError(
        f'The steps must be a whole number from 1 to 1e18, such as 500000 or 2e8, not "{steps}".'
    )
