"""The rules table. What each rule takes is declared in `model.rule_types`."""

from collections.abc import Sequence
from typing import Any, cast

from islands.counting import counted
from islands.formats.tables.cells.calendar import Calendar
from islands.formats.tables.cells.findings import CellError, listed, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import fold, stem
from islands.formats.tables.cells.slots import read_slots
from islands.formats.tables.cells.spelling import slip_for
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import decimal, weight_number, whole_number
from islands.formats.tables.problem.catalogue import Catalogue
from islands.model.limits import LIMITS
from islands.model.rule_types import RULE_TYPES, RuleType
from islands.model.rules import Rule

_KINDS = ("teacher", "student", "event")
_OTHER_KINDS = {"group": "student", "everyone": "all", "lecturer": "teacher", "staff": "teacher"}
_EVERYONE = ("all", "everyone", "*")
_allowance = whole_number("allowance", 0, LIMITS["days"] * LIMITS["periods"])
_value = whole_number("value", 0, LIMITS["days"] * LIMITS["periods"])


def read_rules(
    table: Table, catalogue: Catalogue, tags: Names, calendar: Calendar
) -> tuple[Rule, ...]:
    types = table.values("rule", _rule_type)
    table.query_signs("rule")
    kinds = read_kinds(table, _KINDS)
    weights = table.values("weight", weight_number)
    allowances = table.values("allowance", _allowance)
    periods, slots = _read_times(table, types, calendar)
    members = read_members(table, kinds, catalogue)
    tagged = tags.refer_each(table, "tags") if len(tags) else [[]] * len(table)
    rules, seen = [], dict[tuple[str, ...], int]()
    for record, (rule_type, kind) in enumerate(zip(types, kinds, strict=True)):
        if rule_type is None or kind is None:
            continue
        row = table.select([record])
        rule = Rule(
            type=rule_type.name,
            kind=cast(Any, kind),
            members=tuple(members[record] or ()),
            periods=tuple(periods.get(record) or ()),
            slots=tuple(slots.get(record) or ()),
            tags=tuple(tagged[record]),
            allowance=allowances[record] or 0,
            weight=weights[record],
            place=table.place_of(record),
            **_read_value(row, rule_type, catalogue),
        )
        if misuse := _misuse(row, rule, rule_type):
            row.mistake(0, f"{rule.type} {misuse[1]}", column=misuse[0])
        elif oddity := _oddity(row, rule, rule_type, catalogue):
            row.warn(0, f"{rule.type} {oddity}")
        first = seen.setdefault(tuple(cells[0] for cells in row.columns.values()), record)
        if first != record and rule.weight:
            row.warn(0, f"this repeats row {table.rows[first]}, and the two costs add up.")
        rules.append(rule)
    if table.columns and not len(table):
        table.warn(None, "it has no rules, so the configuration's soft weights apply.")
    return tuple(rules)


def read_kinds(table: Table, kinds: Sequence[str]) -> list[str | None]:
    def parse(text: str) -> str:
        if (kind := _OTHER_KINDS.get(stem(text), stem(text))) in kinds:
            return kind
        choices = f" Write {', '.join(kinds[:-1])} or {kinds[-1]}, with a row for each kind."
        raise CellError(f"{quoted(text)} is not a kind.{slip_for(text, kinds) or choices}")

    table.query_signs("kind")
    return table.values("kind", parse)


def read_members(
    table: Table, kinds: Sequence[str | None], catalogue: Catalogue
) -> list[list[int] | None]:
    """[record] The indices of those in the `name` column, or None for everyone of the kind."""
    members: list[list[int] | None] = [None] * len(table)
    written, students = table.text("name"), catalogue.students
    for names in catalogue.events, catalogue.teachers, students.names, catalogue.rooms:
        everyone = {word for word in _EVERYONE if names.find(word) is None} | {""}
        records = [
            record
            for record, kind in enumerate(kinds)
            if kind == names.kind and written[record].casefold() not in everyone
        ]
        lists = names.refer_each(table.select(records), "name")
        for record, some in zip(records, lists, strict=True):
            members[record] = students.members(some) if names is students.names else some
    return members


def _read_times(
    table: Table, types: Sequence[RuleType | None], calendar: Calendar
) -> tuple[dict[int, list[int] | None], dict[int, list[int] | None]]:
    """By record: the periods of the rules that take periods, then likewise the slots."""
    by_period = [record for record, each in enumerate(types) if each and each.takes_periods]
    by_slot = [record for record, each in enumerate(types) if each and each.slots]
    settled = calendar.settle(table.select(by_period), period="periods")
    periods = settled.values("periods", calendar.some_periods)
    slots = read_slots(table.select(by_slot), "periods", calendar)
    return dict(zip(by_period, periods, strict=True)), dict(zip(by_slot, slots, strict=True))


def _rule_type(text: str) -> RuleType:
    for name, rule_type in RULE_TYPES.items():
        if fold(name) == fold(text):
            return rule_type
    advice = slip_for(text, RULE_TYPES)
    advice = advice or f" The rules are {listed(RULE_TYPES, len(RULE_TYPES))}."
    raise CellError(f"no rule is called {quoted(text)}.{advice}")


def _read_value(row: Table, rule_type: RuleType, catalogue: Catalogue) -> dict[str, Any]:
    if rule_type.value == "rooms":
        return {"rooms": tuple(catalogue.rooms.refer_each(row, "value")[0])}
    return {"value": row.values("value", _value)[0] or 0} if rule_type.value else {}


def _misuse(row: Table, rule: Rule, rule_type: RuleType) -> tuple[str, str] | None:
    """The column at fault, and what is wrong."""
    value, periods, weight = (row.text(column)[0] for column in ("value", "periods", "weight"))
    if rule.kind not in rule_type.kinds:
        kinds = " or ".join(map(quoted, rule_type.kinds))
        return "kind", f"does not apply to {rule.kind}s. Make the kind {kinds}."
    if value and rule_type.value is None and decimal(value) != 0:
        remedy = 'Clear it; a cost goes under "weight".'
        return "value", f"takes no value, but has {quoted(value)}. {remedy}"
    if rule_type.value == "rooms" and not value:
        return "value", 'needs a list of rooms under "value".'
    if periods and not (rule_type.takes_periods or rule_type.slots):
        remedy = 'Clear them; to keep times free, use the "unavailable" table.'
        return "periods", f"takes no periods. {remedy}"
    if not periods and (rule_type.takes_periods or rule_type.slots == "required"):
        return "periods", 'needs the periods to choose among, such as "4 to 6", under "periods".'
    if rule.periods and rule.value > len(rule.periods):
        among = counted(len(rule.periods), "period")
        return "value", f"asks for {rule.value} among {among}. Lower it, or list more periods."
    if rule_type.needs_weight and not weight:
        return "weight", "needs a weight: it turns a rule that always holds into a cost. Give one."
    if rule.tags and not rule_type.takes_tags:
        return "tags", "takes no tags. Clear them."
    if rule.allowance and not rule_type.takes_allowance:
        return "allowance", "takes no allowance, which is for rules about a person's day. Clear it."
    return None


def _oddity(row: Table, rule: Rule, rule_type: RuleType, catalogue: Catalogue) -> str:
    """Why a rule that can be applied may not do what was meant."""
    if rule.kind != "event" and not catalogue.fields[f"{rule.kind}s"]:
        return f"applies to nobody, since there are no {rule.kind}s."
    if rule.type == "max_building_changes" and not any(catalogue.room_table.text("building")):
        return "has no effect, since no room has a building."
    if rule.type == "no_overlap" and len(rule_type.kinds) == 1 and not row.text("name")[0]:
        return "has no effect without the names of two or more events."
    if rule_type.value == "number" and not row.text("value")[0] and "gaps" not in rule.type:
        return "has no value, which counts as 0."
    if rule_type.sees_untagged and not row.text("tags")[0]:
        return 'has no "tags", so is about every event.'
    if rule.weight == 0 and not rule_type.needs_weight:
        return "has a weight of 0, so no effect. If it must hold, leave the weight blank."
    return ""
