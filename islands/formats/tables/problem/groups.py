"""The groups table: how many people a name stands for, and which groups are part of which."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import chain

from islands.counting import counted
from islands.formats.tables.cells.findings import listed, quoted
from islands.formats.tables.cells.names import Names, identifier
from islands.formats.tables.cells.spelling import in_natural_order
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import split_list, whole_number
from islands.model.limits import LIMITS, check_limit


@dataclass(frozen=True)
class Groups:
    sizes: dict[str, int]  # of every name in the table that has no subgroups
    members: dict[str, set[str]]  # for each parent, those under it that have no subgroups


def read_groups(table: Table, enrolled: Names) -> Groups:
    """Without a `parent` column, every group must be enrolled and have a size."""
    nested = "parent" in table.columns
    if not nested:
        table = table.requiring("size")
    names = table.values("student", identifier)
    own_rows = set(names) if nested else set()  # "1a" is no slip for a "1A" that has a row too
    spelt = Names("student", [name for name in enrolled.names if name not in own_rows], "")
    candidates = spelt if nested else enrolled
    others = [at for at, name in enumerate(names) if name and name not in enrolled.index]
    found = candidates.refer(table.select(others), "student", must_exist=not nested)
    for record, index in zip(others, found, strict=True):
        if index is not None or not nested:
            names[record] = None if index is None else candidates.names[index]
    sizes = table.values("size", whole_number("size", 1, LIMITS["people"]))
    parents = _read_parents(table, {*filter(None, names), *enrolled.names})
    records: dict[str, int] = {}  # the one that gives each group's size, or else its first
    subgroups: dict[str, dict[str, int]] = {}  # for each parent, the record that names each
    for record, name in enumerate(names):
        if name is None:
            continue
        first = records.setdefault(name, record)
        conflict = sizes[record] and sizes[first] and sizes[record] != sizes[first]
        if first != record and (conflict or parents[record] == parents[first]):
            message = f"student {quoted(name)} is a duplicate of row {table.rows[first]}."
            table.mistake(record, f"{message} Delete one row.")
        if sizes[record] and not sizes[first]:
            records[name] = record
        for parent in parents[record]:
            subgroups.setdefault(parent, {})[name] = record
    groups = Groups(
        {name: sizes[record] or 1 for name, record in records.items() if name not in subgroups},
        _members(table, subgroups),
    )
    for name, record in records.items():
        people = sum(groups.sizes.get(member, 0) for member in groups.members.get(name, ()))
        if people and sizes[record] not in (None, people):
            table.warn(
                record,
                f"{quoted(name)} counts as the {people:,} in its subgroups, not as "
                f"{sizes[record]:,}. Clear its size, or add a subgroup for the rest.",
            )
    unsized = [name for name in groups.sizes if not table.text("size")[records[name]]]
    if nested and unsized and max(groups.sizes.values()) > 1:
        message = f"{counted(len(unsized), 'group')} with no size, so of one person"
        table.warn(records[unsized[0]], f"{message}: {listed(unsized, 10)}.")
    if nested:
        _warn_of_idle_groups(table, records, groups, enrolled.names)
    return groups


def _read_parents(table: Table, names: set[str]) -> list[list[str]]:
    """[record] A parent needs no row of its own, so only a likely slip is a mistake."""
    if "parent" not in table.columns:
        return [[] for _ in table.rows]
    known = Names("group", in_natural_order(names), "")

    roomy = replace(table, schema=replace(table.schema, most_rows=LIMITS["enrolments"]))
    each = roomy.one_each("parent", known.split)
    spelt = zip(each.values("parent"), known.refer(each, "parent", must_exist=False), strict=True)
    by_row: dict[int, list[str]] = {row: [] for row in table.rows}
    for row, (name, at) in zip(each.rows, spelt, strict=True):
        if name and split_list(name):
            by_row[row].append(name if at is None else known.names[at])
    parents = list(by_row.values())
    first = {name: record for record, some in reversed(list(enumerate(parents))) for name in some}
    for name in in_natural_order(first.keys() - names)[:100]:
        if meant := known.misspelt(name):
            message = f"no group is called {quoted(name)}. Did you mean {quoted(meant)}?"
            table.mistake(first[name], f"{message} If not, give it a row of its own.")
        else:
            message = f"the parent {quoted(name)} has no row and no enrolment, so adds no events."
            table.doubt(first[name], message)
    return parents


def _members(table: Table, subgroups: dict[str, dict[str, int]]) -> dict[str, set[str]]:
    try:
        order = list(TopologicalSorter(subgroups).static_order())
    except CycleError as error:
        cycle = error.args[1]  # each is a subgroup of the next
        through = f", through {listed(cycle[1:-1])}" if len(cycle) > 2 else ""
        message = f"{quoted(cycle[0])} is part of itself{through}. Remove one of the parents."
        table.mistake(subgroups[cycle[1]][cycle[0]], message)
        return {parent: set() for parent in subgroups}
    members: dict[str, set[str]] = {}
    total = 0
    for parent in filter(subgroups.__contains__, order):
        members[parent] = set(chain(*(members.get(name, [name]) for name in subgroups[parent])))
        total += len(members[parent])
        check_limit("enrolments", total, table.place)
    return members


def _warn_of_idle_groups(
    table: Table, records: dict[str, int], groups: Groups, enrolled: Iterable[str]
) -> None:
    busy = set(chain.from_iterable(groups.members.get(name, [name]) for name in enrolled))
    if idle := [name for name in groups.sizes if name not in busy]:
        message = f"{counted(len(idle), 'group')} with no events: {listed(idle, 10)}."
        table.warn(records[idle[0]], message)
