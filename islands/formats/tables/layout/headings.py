"""Which of a table's headings stands for which column."""

from collections.abc import Sequence
from functools import partial

from islands.errors import InputError, did_you_mean
from islands.formats.tables.cells.findings import Findings, listed, quoted
from islands.formats.tables.cells.schema import MAX_COLUMNS, Schema, stem
from islands.formats.tables.layout.contents import Evidence, Source
from islands.formats.tables.layout.header import Header, called, unnumbered
from islands.formats.tables.layout.usual_headings import vocabulary

# Only the plural is our name for these: exports often have last term's "Room", or a "Start" date.
_RESTRICTIONS = ("rooms", "starts", "weeks")
# Other names for these are always taken: to miss them would hide a clash, or changes no rule.
_ALWAYS = ("teachers", "name")


def find_columns(
    header: Header, findings: Findings, guess: bool, evidence: Evidence | None = None
) -> dict[str, Source]:
    """Where each column is. Mistakes are reported.

    Unless told to `guess`, an optional column is taken only under its own name.
    """
    schema = header.schema
    if any(header.names[MAX_COLUMNS:]):
        raise InputError(
            f"{header.sheet.place}, row {header.row}: there are more columns than the limit of "
            f"{MAX_COLUMNS:,}. Delete those that are not needed."
        )
    search = _Search(header, findings)
    for column, given in schema.named.items():
        search.take_named(column, given)
    unnamed = [column for column in schema.columns if column not in schema.named]
    for column in unnamed:
        search.take_ours(column)
    ours = dict(search.picks)
    for column in unnamed:
        expected = guess or column in schema.required
        if expected or column in _ALWAYS:
            search.take_usual(column, ask=expected)
    for column in unnamed:
        if evidence:
            search.take(column, evidence.choose(header, column, *search.choices(column)))
        search.settle(column)
    for column in schema.required:
        search.require(column)
    sources = {column: picks[0] for column, picks in search.picks.items() if len(picks) == 1}
    guessed = [c for c in unnamed if c in sources and [sources[c]] != ours.get(c)]
    _report_guesses(header, {column: sources[column] for column in guessed}, findings)
    return sources


class _Search:
    """Gives each heading to at most one column. A column with several picks has rivals."""

    def __init__(self, header: Header, findings: Findings) -> None:
        self.header, self.schema, self.names = header, header.schema, header.names
        self.picks: dict[str, list[Source]] = {}
        self._reported: set[str] = set()
        self._mistake = partial(findings.mistake, header.sheet.place, header.row)

    @property
    def _free(self) -> list[str]:
        """The headings, blank where they are taken."""
        taken = {at for picks in self.picks.values() for pick in picks for at in pick.at}
        return ["" if at in taken else name for at, name in enumerate(self.names)]

    def choices(self, column: str) -> tuple[list[Source], list[int]]:
        """Its picks so far, and the headings that nothing has taken."""
        return self.picks.get(column, []), [at for at, name in enumerate(self._free) if name]

    def take(self, column: str, picks: list[Source]) -> None:
        self.picks[column] = [pick for pick in picks if pick.at]

    def take_named(self, column: str, given: str) -> None:
        names, is_list = self.names, column in self.schema.lists
        mark = "|" if is_list and "|" in given else "+"
        headings = [given] if given in names or called(names, given) else given.split(mark)
        is_code, places = mark == "+" and len(headings) > 1, []
        for heading in filter(None, map(str.strip, headings)):
            found = [at for at, name in enumerate(names) if name == heading]
            found = found or called(names, heading)
            places += found if is_list and not is_code else found[:1]
            if not found:
                choices = f" There are {listed(filter(None, names), 20)}."
                advice = did_you_mean(heading, names) or choices
                message = f"there is no column {quoted(heading)}, which --column names."
                self._report(column, message + advice)
        self.take(column, [Source(tuple(places), " " if is_code else "\n")])

    def take_ours(self, column: str) -> None:
        found = called(self._free, column, plural_only=column in _RESTRICTIONS)
        filled = [at for at in found if not self.header.is_empty(at)] if found[1:] else found
        rivals = self._are_rivals(column, found)
        self.take(column, self._as_picks(column, filled or found if rivals else found))

    def take_usual(self, column: str, ask: bool) -> None:
        """Rivals are kept to be asked about, or else all left unread."""
        header, picks = self.header, self.picks[column]
        if picks[1:]:
            return
        found = list(picks[0].at) if picks else []
        vital = column in self.schema.required or column == "teachers"
        if not found or (vital and all(map(header.is_empty, found))):
            free, known = self._free, vocabulary(self.schema.name, column)
            filled = [
                name if stem(name) in known and not header.is_empty(at) else ""
                for at, name in enumerate(free)
            ]
            found = _usual(filled, self.schema, column) or found
            found = found or _usual(free, self.schema, column)
        if column == "name" and self.schema.name == "events":  # only for show
            found = found[:1]
        if self._are_rivals(column, found):
            self.take(column, self._as_picks(column, found) if ask else [])
            return
        self.take(column, [Source(tuple(found))])
        if column in self.schema.lists:
            found += _series(self._free, self.schema, column, [self.names[at] for at in found])
            self.take(column, [Source(tuple(found))])

    def settle(self, column: str) -> None:
        """Asks about any rivals that are left."""
        if self.picks[column][1:]:
            rivals = [self.names[pick.at[0]] for pick in self.picks[column]]
            option = partial(column_option, self.schema, column)
            remedy = f"Keep one, or choose with {option(rivals[0])}"
            if column in self.schema.lists and column != "student":
                remedy += f", or read them all with {option('|'.join(rivals))}"
            message = f'the columns {listed(rivals)} each stand for "{column}". {remedy}.'
            self._report(column, message)

    def require(self, column: str) -> None:
        if not self.picks[column] and column not in self._reported:
            remedy = "Add it" if any(self.picks.values()) else "Add a header row that names it"
            if others := list(filter(None, self._free)):
                option = column_option(self.schema, column, "HEADING")
                remedy += f", or say which of {listed(others)} it is with {option}"
            self._report(column, f'the column "{column}" is missing. {remedy}.')

    def _as_picks(self, column: str, found: list[int]) -> list[Source]:
        if self._are_rivals(column, found):
            return [Source((at,)) for at in found]
        return [Source(tuple(found))]

    def _are_rivals(self, column: str, found: list[int]) -> bool:
        """Not so "Teacher" and "Teacher (2)", which are one list."""
        is_list = column in self.schema.lists
        return sum(not (is_list and unnumbered(self.names[at])) for at in found) > 1

    def _report(self, column: str, message: str) -> None:
        self._reported.add(column)
        self._mistake(message, column=column)


def column_option(schema: Schema, column: str, heading: str) -> str:
    return f"--column {schema.name}.{column}={quoted(heading)}"


def _report_guesses(header: Header, guessed: dict[str, Source], findings: Findings) -> None:
    guesses, undo = [], ""
    for column, source in guessed.items():
        taken = [
            quoted(header.names[at]) for at in (source.at if source.is_code else sorted(source.at))
        ]
        guesses.append(f'{(" with " if source.is_code else ", ").join(taken)} for "{column}"')
        if column in _RESTRICTIONS:
            option = f"--column {header.schema.name}.{column}="
            undo = f" To leave one unread, add {option} with no heading."
    if guesses:
        findings.warning(header.sheet.place, None, f"took {'; '.join(guesses)}.{undo}")


def _usual(names: Sequence[str], schema: Schema, column: str) -> list[int]:
    """The likeliest of the headings that others use for it; several if they are as likely."""
    known = vocabulary(schema.name, column)
    meanings = {at: known[stem(name)] for at, name in enumerate(names) if stem(name) in known}
    best = min((meaning.rank for meaning in meanings.values()), default=0)
    rivals = {at: meaning for at, meaning in meanings.items() if meaning.rank == best}
    return [
        at
        for at, meaning in rivals.items()
        if meaning == min(other for other in rivals.values() if other.noun == meaning.noun)
    ]


def _series(names: Sequence[str], schema: Schema, column: str, taken: Sequence[str]) -> list[int]:
    """Headings such as "Course 1" and "Course 2", which continue any that is taken."""
    bare = [unnumbered(name) for name in names]
    wanted = {stem(column), *map(stem, taken)}
    if wanted.isdisjoint(bare) and not taken:
        wanted = {bare[index] for index in _usual(bare, schema, column)}
    return [index for index, name in enumerate(bare) if name in wanted]
