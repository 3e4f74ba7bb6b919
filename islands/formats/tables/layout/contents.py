"""Choosing among columns by what they hold: the one meant has the names that other tables use."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from islands.formats.tables.cells import schema
from islands.formats.tables.cells.schema import Schema, stem
from islands.formats.tables.cells.spelling import nearly
from islands.formats.tables.layout.header import Header, called, unnumbered
from islands.formats.tables.layout.totals import is_total
from islands.formats.tables.layout.usual_headings import CODE_PARTS, TIME_PARTS, vocabulary

_JOINERS = (" ", "", "-", "_", ".")
_SEPARATOR = re.compile(r"[;|\n]")
_SPAN = re.compile(r"[0-9]{1,2}:[0-9:]{2,5}[ APMapm]*-[0-9]{1,2}:[0-9:]{2,5}[ APMapm]*")
_ENOUGH = 0.5  # the share of names that must match

# For each column that defines names, the columns that use them; then the kind that names them in
# `unavailable` and `rules`.
_USERS = {
    (schema.EVENTS, "event"): ([(schema.ENROLMENTS, "event"), (schema.PINS, "event")], "event"),
    (schema.EVENTS, "teachers"): ([], "teacher"),
    (schema.ROOMS, "room"): ([(schema.EVENTS, "rooms"), (schema.PINS, "room")], "room"),
    (schema.ENROLMENTS, "student"): ([(schema.GROUPS, "student")], "student"),
}
_PEOPLE = ("teachers", "student")


class Source(NamedTuple):
    """The sheet's columns that make one of ours: items of a list, or else the parts of a code."""

    at: tuple[int, ...]
    joiner: str = "\n"

    @property
    def is_code(self) -> bool:
        return self.joiner != "\n"

    def contents(self, header: Header) -> list[str]:
        parts = zip(*map(header.contents, self.at), strict=True)
        return [self.joiner.join(filter(None, cells)) for cells in parts]


class Evidence:
    """What the other tables say of a table's columns."""

    def __init__(self, headers: Mapping[Schema, Header]) -> None:
        self._headers = headers
        self.events: Collection[str] = ()  # once their table is read

    def choose(
        self, header: Header, column: str, picks: list[Source], free: Sequence[int]
    ) -> list[Source]:
        """`picks` are the likeliest by their headings. Several are returned if none is better.

        A single pick stands unless it would fail, so a table that was read keeps its meaning.
        """
        if joined := _made_of_two(header, column, picks, free):
            return [joined]
        defines = (header.schema, column) in _USERS
        refers = column == "event" and not defines and bool(self.events)
        if not (defines or refers) or not (free or picks[1:]) or not header.sample:
            return picks
        if column == "teachers" and picks[1:]:  # two columns of staff may both be meant
            return picks
        places = [*free, *(at for pick in picks for at in pick.at)]
        codes = _codes(header, places) if column == "event" else []
        others = [Source((at,)) for at in free if _may_be(header, column, at, picks)]
        elsewhere = list(self._uses(header.schema, column)) if defines else [set(self.events)]
        keys = [set(map(nearly, names)) for names in elsewhere if names]

        def match(source: Source) -> float:
            own = set(map(nearly, _items(source.contents(header))))
            return max((len(own & k) / len(k if defines else own or k) for k in keys), default=0)

        matches = {source: match(source) for source in (*picks, *codes, *others)}
        best = max(matches.values(), default=0)
        options = [source for source, share in matches.items() if share > best / 2]
        options = options if best >= _ENOUGH else [*picks, *codes]
        if defines and column not in _PEOPLE:
            options = [one for one in options if _is_unique(one.contents(header))] or options
        if codes := [code for code in codes if code in options]:
            options = [one for one in options if one.at != codes[0].at[:1]]  # "Subject" alone
        if standing := [pick for pick in picks if pick in options]:
            whole = [one for one in standing if not any(one.at[0] in code.at for code in codes)]
            if whole or len(picks) == 1:
                return whole or standing
        if codes:
            return [_spelt_as(max(codes, key=matches.__getitem__), header, elsewhere)]
        known = vocabulary(header.schema.name, column)
        usual = [one for one in options if stem(header.names[one.at[0]]) in known] or options
        return [max(usual, key=matches.__getitem__)] if usual else picks

    def _uses(self, table: Schema, column: str) -> Iterator[set[str]]:
        """The names in each column that may refer to this one."""
        users, kind = _USERS[table, column]
        for user, name in users:
            if header := self._headers.get(user):
                sources = [Source((at,)) for at in _headed(header, name)]
                sources += _codes(header, range(len(header.names))) if name == "event" else []
                yield from (_items(source.contents(header)) - {"none"} for source in sources)
        for user in schema.UNAVAILABLE, schema.RULES:
            if header := self._headers.get(user):
                for kinds, names in product(_headed(header, "kind"), _headed(header, "name")):
                    rows = zip(header.contents(kinds), header.contents(names), strict=True)
                    yield _items([cell for its, cell in rows if stem(its) == kind]) - {"all", "*"}


def same_thing(header: Header, column: str, one: int, other: int) -> bool:
    """Whether two headings differ as "Lecturer ID" and "Lecturer name" do."""
    known = vocabulary(header.schema.name, column)
    first, second = (known.get(stem(header.names[at])) for at in (one, other))
    return bool(first and second and first.noun == second.noun and first.form != second.form)


def _made_of_two(
    header: Header, column: str, picks: list[Source], free: Sequence[int]
) -> Source | None:
    """A room whose number is only unique in its building, or a period from a start and an end."""
    if (header.schema, column) == (schema.ROOMS, "room") and len(picks) == 1:
        codes = (Source((at, *picks[0].at), " ") for at in _headed(header, "building"))
        if not _is_unique(picks[0].contents(header)):
            return next((code for code in codes if _is_unique(code.contents(header))), None)
    if (header.schema, column) == (schema.UNAVAILABLE, "period") and not picks:
        ends = ([at for at in free if stem(header.names[at]) in part] for part in TIME_PARTS)
        for span in (Source(both, "-") for both in product(*ends)):
            cells = set(span.contents(header)) - {""}
            if cells and all(_SPAN.fullmatch(cell) for cell in cells):
                return span
    return None


def _may_be(header: Header, column: str, at: int, picks: list[Source]) -> bool:
    if column in _PEOPLE and picks:  # a programme's name beside a student's is someone else
        return any(same_thing(header, column, at, pick.at[0]) for pick in picks)
    if stem(header.names[at]) in vocabulary(header.schema.name, column):
        return True
    # Under an unknown heading, figures match by chance.
    return column != "student" and not all(map(str.isdigit, filter(None, header.contents(at))))


def _headed(header: Header, column: str) -> list[int]:
    """Every heading that may stand for a column."""
    if column in header.schema.named:
        given = re.split(r"[|+]", header.schema.named[column])
        return [at for heading in given for at in called(header.names, heading)]
    known = {stem(column), *vocabulary(header.schema.name, column)}
    return [at for at, name in enumerate(header.names) if {stem(name), unnumbered(name)} & known]


def _codes(header: Header, places: Sequence[int]) -> list[Source]:
    """A code in parts: a subject and a number, and then also with a section."""
    subject, number, section = (
        [at for at in sorted(places) if stem(header.names[at]) in part and not header.is_empty(at)]
        for part in CODE_PARTS
    )
    number = [at for at in number if all(cell[0].isdigit() for cell in header.contents(at) if cell)]
    codes = [*product(subject, number), *product(subject, number, section)]
    return [Source(parts, " ") for parts in codes[:20]]


def _spelt_as(code: Source, header: Header, elsewhere: list[set[str]]) -> Source:
    """With its parts joined as the other tables join them."""
    used = set[str]().union(*elsewhere)
    spellings = (code._replace(joiner=joiner) for joiner in _JOINERS)
    return max(spellings, key=lambda spelling: len(used.intersection(spelling.contents(header))))


def _items(cells: list[str]) -> set[str]:
    return {item.strip() for cell in set(cells) for item in _SEPARATOR.split(cell)} - {""}


def _is_unique(cells: list[str]) -> bool:
    """Totals and comments are skipped later, so may repeat."""
    repeated = (cell for cell, count in Counter(cells).items() if cell and count > 1)
    return all(is_total(cell) or cell.startswith(("#", "//")) for cell in repeated)
