"""How messages name the rows of a problem that an officer could relax."""

from collections.abc import Iterable

from islands.checker.memo import once
from islands.checker.wording import event_name, event_names, meeting_name, named, names_of
from islands.model.arrays import NOWHERE, bits
from islands.model.problem import Problem
from islands.model.rule_types import ALL_RULES
from islands.model.rules import Rule

MOST_CITED = 4


class Row(str):
    """A row in words, which end with its place in the files if the reader noted that."""

    place = ""

    @classmethod
    def at(cls, words: str, place: str) -> "Row":
        row = cls(words + cited(place))
        row.place = place
        return row


def citing(message: str, rows: Iterable[str]) -> str:
    """The message, and then the places of those rows that it does not already give."""
    places = dict.fromkeys(getattr(row, "place", "") for row in rows)
    missing = [place for place in places if place and cited(place) not in message]
    if len(missing) > MOST_CITED + 1:
        missing[MOST_CITED:] = [f"and {len(missing) - MOST_CITED:,} more rows"]
    return f"{message} See {'; '.join(missing)}." if missing else message


def rule_row(rule: Rule) -> str:
    """As in "the rule max_per_day 6 (rules.csv, row 4)", or "distribution 7, MaxBlock(36,6)"."""
    declared = ALL_RULES[rule.type]
    if declared.letters is not None:
        parameters = ",".join(map(str, (rule.value, rule.gap)[: len(declared.letters)]))
        return f"{rule.place}, {rule.type}{f'({parameters})' if parameters else ''}"
    value = f" {rule.value}" if declared.value == "number" else ""
    return Row.at(f"the rule {rule.type}{value}", rule.place)


def closure_row(problem: Problem, kind: str, members: tuple[int, ...], place: str) -> str:
    """A parent group is called by its own name, as its row has it."""
    if kind == "all" or not members:
        who = "everyone" if kind == "all" else f"every {kind}"
    elif kind == "event":
        who = event_names(problem, members) if members[1:] else event_name(problem, members[0])
    elif (
        kind == "student" and members[1:] and (parent := _parents(problem).get(frozenset(members)))
    ):
        who = f"group {parent}"
    else:
        who = named(kind, names_of(problem, kind), members)
    return Row.at(f"the times unavailable to {who}", place)


def closure_rows(problem: Problem, kind: str, owners: Iterable[int], weeks: int) -> list[str]:
    """The rows that close any time in these weeks to any of the owners, or to all."""
    closures = problem.closures
    found = (
        *closures.rows("all", 0),
        *(row for each in owners for row in closures.rows(kind, each)),
    )
    return [
        closure_row(problem, row.kind, row.members, row.place)
        for row in {id(row): row for row in found}.values()
        if not row.weeks or bits(row.weeks) & weeks
    ]


def pin_rows(problem: Problem, meetings: Iterable[int]) -> list[str]:
    return [pin_row(problem, each) for each in dict.fromkeys(meetings) if problem.pins.pinned[each]]


def pin_words(problem: Problem, meeting: int, with_room: bool = True) -> str:
    """As in "Tue period 2 in room A", "Tue" or "room A"."""
    pins = problem.pins
    day, period, room = pins.day[meeting], pins.period[meeting], pins.room[meeting]
    when = [problem.calendar.days[day]] if day != NOWHERE else []
    when += [f"period {period}"] if period != NOWHERE else []
    where = f"room {problem.rooms[room]}" if with_room and room != NOWHERE else ""
    return " in ".join(filter(None, [" ".join(when), where]))


def pin_row(problem: Problem, meeting: int) -> str:
    pin = f"the pin of {meeting_name(problem, meeting)} to {pin_words(problem, meeting)}"
    return Row.at(pin, _origin(problem, "pins", meeting))


def order_row(problem: Problem, before: int, after: int) -> str:
    order = f"the order {event_name(problem, before)} before {event_name(problem, after)}"
    return Row.at(order, _origin(problem, "order", before, after))


def starts_row(problem: Problem, event: int) -> str:
    return f"the starts allowed to {event_name(problem, event)}"


def travel_row(problem: Problem, here: int, there: int) -> str:
    names = problem.campus.buildings
    origin = _origin(problem, "travel", here, there) or _origin(problem, "travel", there, here)
    return Row.at(
        f"the travel time between {names[min(here, there)]} and {names[max(here, there)]}", origin
    )


def cited(place: str) -> str:
    return f" ({place})" if place else ""


def _origin(problem: Problem, table: str, *key: int) -> str:
    return _origins(problem, table).get(key, "")


@once
def _origins(problem: Problem, table: str) -> dict[tuple[int, ...], str]:
    return {noted[:-1]: noted[-1] for noted in reversed(getattr(problem.origins, table))}


@once
def _parents(problem: Problem) -> dict[frozenset[int], str]:
    return {frozenset(parent.members): parent.name for parent in problem.parents}
