"""The forms in which kernels take lists."""

from collections.abc import Iterable, Sequence

import numpy as np

from islands.errors import InputError
from islands.model.problem import Problem
from islands.model.rules import Rule
from islands.solvers.general.kernels.native.records import Table, table
from islands.solvers.general.kernels.rows import Range

Array = np.ndarray


def as_int(values: Iterable[int] | Array) -> Array:
    """Kernels are compiled for one type of each array, and most are of this one."""
    return np.ascontiguousarray(
        values if isinstance(values, np.ndarray) else list(values), np.int64
    )


def firsts(owners: Array, count: int) -> Array:
    """[owner + 1] Where each owner's items begin, once they are sorted by owner."""
    return as_int(np.concatenate([[0], np.cumsum(np.bincount(as_int(owners), minlength=count))]))


def ranges(lengths: Array) -> Table[Range]:
    """Of items that lie end to end."""
    stop = np.cumsum(lengths)
    return table(Range, len(lengths), first=stop - lengths, stop=stop)


def lengths_of(spans: Table[Range]) -> Array:
    return spans["stop"] - spans["first"]


def owners_of(lengths: Sequence[int] | Array) -> Array:
    """[item] Its owner, given how many items each has."""
    return as_int(np.repeat(np.arange(len(lengths)), as_int(lengths)))


def flatten(lists: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    """For each item of each list: the list's number, and the item."""
    items = as_int(item for items in lists for item in items)
    return owners_of([len(items) for items in lists]), items


def run_sums(by_slot: Array, rows: Array | int, first: Array, length: Array) -> Array:
    """The sums of some runs of slots in a [row, slot] table."""
    running = np.pad(np.cumsum(by_slot, axis=1, dtype=np.int64), ((0, 0), (1, 0)))
    return running[rows, first + length] - running[rows, first]


def events_of(problem: Problem, rule: Rule) -> Array:
    """Those that it names, in order, or else all; but only those with one of its tags."""
    events = as_int(rule.members) if rule.members else np.arange(len(problem.events))
    return events[problem.tagged(rule.tags)[events]] if rule.tags else events


def too_large(name: str, what: str, limit: int, remedy: str) -> InputError:
    return InputError(f"{name}: it has more than {limit:,} {what}, which is the limit. {remedy}")
