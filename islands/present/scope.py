"""The part of a timetable that a page holds: all of it, or what `--only` names."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from islands.errors import InputError, did_you_mean
from islands.formats.tables.timetable.rows import as_lists
from islands.model.arrays import NOWHERE, Flags, Relation
from islands.present.display import KINDS, Display, Kind

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Scope:
    """Each mapping is by kind, and "meeting" is one. A student is an index into the audience.

    What is not kept is nowhere in the page, which numbers the rest afresh. What is kept but not
    listed is only named on the cards of others, since its own week would be incomplete.
    """

    kept: Mapping[str, Flags]
    listed: Mapping[str, Flags]
    names: tuple[str, ...] = ()  # that it was limited to

    @classmethod
    def of(cls, display: Display, only: Sequence[str] = (), kinds: Sequence[Kind] = ()) -> "Scope":
        """`kinds` are those among which the names are sought; all, if there are none."""
        if only:
            return _limited(display, only, kinds or KINDS)
        counts = {kind: len(display.names(kind)) for kind in KINDS}
        counts["meeting"] = display.problem.meeting_count  # type: ignore[index]
        everything = {str(kind): np.ones(count, bool) for kind, count in counts.items()}
        return cls(everything, everything)

    @cached_property
    def numbers(self) -> dict[str, np.ndarray]:
        """[kind][index] Its index in the page, or NOWHERE."""
        return {
            kind: np.where(kept, np.cumsum(kept) - 1, NOWHERE) for kind, kept in self.kept.items()
        }

    def column(self, kind: str, values: Sequence[T] | np.ndarray) -> list[T]:
        """The values of those that are kept."""
        if isinstance(values, np.ndarray):
            return values[self.kept[kind]].tolist()
        return [value for value, kept in zip(values, self.kept[kind].tolist(), strict=True) if kept]

    def indices(self, kind: str, indices: Iterable[int]) -> list[int]:
        """As the page numbers them, without those that it lacks."""
        numbers = self.numbers[kind]
        return [int(numbers[index]) for index in indices if numbers[index] != NOWHERE]

    def of_listed(self, kind: str, values: Mapping[int, T]) -> dict[int, T]:
        """The entries of those who have a week, by their index in the page."""
        numbers, listed = self.numbers[kind], self.listed[kind]
        return {int(numbers[index]): value for index, value in values.items() if listed[index]}

    def events(self, kind: str, relation: Relation) -> list[list[int]]:
        """Each person's events, from [person, event]."""
        return as_lists(
            relation[self.kept[kind]][:, self.kept["event"]] if self.names else relation
        )


def _limited(display: Display, only: Sequence[str], kinds: Sequence[Kind]) -> Scope:
    problem, audience, timetable = display.problem, display.audience, display.timetable
    listed = _named(display, only, kinds)
    chosen = {
        leaf
        for index in np.flatnonzero(listed["student"]).tolist()
        for leaf in audience.students[index]
    }
    listed["student"] = np.array([chosen.issuperset(own) for own in audience.students], bool)

    whole = listed["event"] | (listed["teacher"] @ problem.teaching > 0)
    whole |= listed["student"] @ audience.events > 0
    in_listed_room = np.isin(timetable.rooms, np.flatnonzero(listed["room"])) & timetable.placed
    meetings = whole[problem.event_of] | in_listed_room
    held = np.bincount(problem.event_of[meetings], minlength=len(problem.events))
    events = whole | (held > 0)
    listed |= {"event": events & (held == problem.meetings), "meeting": meetings}

    kept = {kind: flags.copy() for kind, flags in listed.items()} | {"event": events}
    kept["teacher"] |= problem.teaching @ events > 0
    kept["room"][timetable.rooms[meetings & timetable.placed & (timetable.rooms >= 0)]] = True
    # A page for some groups does not name the others with whom they share a lecture.
    for group in {group for event in np.flatnonzero(events) for group in display.groups_at[event]}:
        kept["student"][group] |= not chosen or not chosen.isdisjoint(audience.students[group])
    return Scope(kept, listed, tuple(dict.fromkeys(only)))


def _named(display: Display, only: Sequence[str], kinds: Sequence[Kind]) -> dict[str, Flags]:
    known = {name for kind in kinds for name in display.names(kind)}
    for name in only:
        if name not in known:
            sought = " or ".join(kinds)
            raise InputError(f'--only: no {sought} is called "{name}".{did_you_mean(name, known)}')
    wanted = set(only)
    return {
        kind: np.array([kind in kinds and name in wanted for name in display.names(kind)], bool)
        for kind in KINDS
    }
