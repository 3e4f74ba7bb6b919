"""What a chart is made of."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from islands.experiments.report.traces import Numbers

# Okabe and Ito's colours, which stay apart for colour-blind readers. Dashes and shapes tell the
# series apart in black and white, and when the colours come round again.
_COLOURS = "#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#7f7f7f"
_DASHES = (), (4, 1.5), (1, 1.3), (5, 1.3, 1, 1.3), (2.2, 2.2), (8, 2), (4, 1.2, 1, 1.2, 1, 1.2)
_SHAPES = "circle", "square", "triangle", "diamond", "wedge"

Values = list[float | None]


class Series(NamedTuple):
    label: str
    colour: str
    dashes: tuple[float, ...]  # in widths of the line
    shape: str


class Mark(NamedTuple):
    """A height of None is infeasible, and is drawn in a lane above the axis.

    `steps` holds each y until the next x, and `band` fills from y to y2 in the same way. `dots`
    have the series' shape, and `crosses` do not. `links` are upright lines from y to y2.
    """

    kind: Literal["steps", "band", "dots", "crosses", "links"]
    series: int  # its place in the chart's list
    x: Values
    y: Values
    y2: Values | None = None


class Axis(NamedTuple):
    label: str
    low: float
    high: float
    ticks: list[tuple[float, str]]
    logarithmic: bool = False  # of 1 + the value, so that a cost of 0 has a place


class Chart(NamedTuple):
    title: str
    caption: str
    across: Axis
    up: Axis
    series: list[Series]
    marks: list[Mark]
    lane: bool = False  # whether anything is infeasible


def series(label: str, number: int) -> Series:
    colour, dashes = _COLOURS[number % len(_COLOURS)], _DASHES[number % len(_DASHES)]
    return Series(label, colour, dashes, _SHAPES[number % len(_SHAPES)])


def plain(values: ArrayLike) -> Values:
    rounded = np.asarray(values, float).round(4)
    return np.where(np.isfinite(rounded), rounded.astype(object), np.array(None)).tolist()


def held(kind: Literal["steps", "band"], series: int, x: Numbers, *heights: Numbers) -> Mark:
    """Without the points at which nothing changes."""
    changes = np.any([np.append(True, y[1:] != y[:-1]) for y in heights], axis=0)
    changes[-1] = True
    return Mark(kind, series, *(plain(values[changes]) for values in (x, *heights)))


def has_lane(marks: Iterable[Mark]) -> bool:
    return any(None in mark.y or None in (mark.y2 or ()) for mark in marks)
