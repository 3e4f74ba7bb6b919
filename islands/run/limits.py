"""Reading and checking how much a run is asked to do."""

import re
from decimal import Decimal, InvalidOperation
from numbers import Integral

from islands.config.budget import Budget
from islands.errors import InputError

DEFAULT_SECONDS = 60
MOST_SECONDS = 366 * 86_400
MOST_STEPS = 10**18
MOST_ISLANDS = 1024
LARGEST_SEED = 2**63 - 1

_UNITS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86_400}
_PART = r"(\d+\.?\d*|\.\d+)\s*(min|[smhd])\s*"


def budget_of(time: float | str | None, steps: int | str | None) -> Budget:
    """The budget for a time such as 90, "15m" or "1h30m", or for steps such as "2e8"."""
    if steps is None:
        return Budget(seconds=_seconds(DEFAULT_SECONDS if time is None else time))
    if time is not None:
        raise InputError("Give either a time or a number of steps, not both.")
    return Budget(steps=_steps(steps))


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


def _seconds(time: float | str) -> float:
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
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(f"The search time must be more than 0 and at most a year, not {time}.")
    return seconds


def _steps(steps: int | str) -> int:
    try:
        amount = Decimal(str(steps))
        if 1 <= amount <= MOST_STEPS and amount == int(amount):
            return int(amount)
    except InvalidOperation:
        pass
    raise InputError(
        f'The steps must be a whole number from 1 to 1e18, such as 500000 or 2e8, not "{steps}".'
    )
