"""The ranges and ticks of axes."""

import math
from collections.abc import Iterable

from islands.experiments.report.charts.chart import Axis, Mark
from islands.experiments.report.traces import Clock

_CLOCKS = {"seconds": "Search time (s)", "steps": "Steps for each island"}
_LOGARITHMIC_FROM = 8  # times the lowest cost


def clock_axis(clock: Clock, end: float) -> Axis:
    ticks = _round_numbers(0, end, whole=clock == "steps")
    unit, suffix = 1, ""
    for size, letter in (10**3, "k"), (10**6, "M"), (10**9, "G"):
        if clock == "steps" and end >= 2 * size:
            unit, suffix = size, letter
    return Axis(_CLOCKS[clock], 0, end, [(t, _text(t / unit) + suffix * (t > 0)) for t in ticks])


def cost_axis(label: str, marks: Iterable[Mark]) -> Axis:
    heights = [y for mark in marks for y in (*mark.y, *(mark.y2 or ())) if y is not None]
    if not heights:
        return Axis(label, 0, 1, [])
    low, high = min(heights), max(heights)
    if low >= 0 and high + 1 >= _LOGARITHMIC_FROM * (low + 1) and high > 50:
        factors = [1] if high > 300 * (low + 1) else [1, 2, 5]
        ticks = [0, *(f * 10**power for power in range(19) for f in factors)]
        room = (math.log1p(high) - math.log1p(low)) * 0.04
        low, high = math.expm1(math.log1p(low) - room), math.expm1(math.log1p(high) + room)
        shown = [(float(tick), _text(tick)) for tick in ticks if low <= tick <= high]
        return Axis(f"{label} (logarithmic)", low, high, shown, logarithmic=True)
    room = max((high - low) * 0.05, 0.5)
    low, high = low - room, high + room
    ticks_at = _round_numbers(max(low, 0), high, whole=True)
    return Axis(label, low, high, [(tick, _text(tick)) for tick in ticks_at])


def _round_numbers(low: float, high: float, whole: bool) -> list[float]:
    rough = max((high - low) / 5, float(whole))
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]


def _text(value: float) -> str:
    return f"{value:,.12g}"
