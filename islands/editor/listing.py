"""A meeting's options and the suggestions for it, as text and as JSON."""

from typing import Any

from islands.checker.wording import abridged, meeting_name
from islands.counting import counted
from islands.editor.editor import Editor
from islands.editor.options import Option
from islands.editor.proposal import Proposal
from islands.formats.tables.timetable.named_times import time_cells

MOST_LINES = 40  # of the times that are not free
MOST_REASONS = 3  # for each of them


class Listing:
    def __init__(self, editor: Editor, meeting: int) -> None:
        self._problem, self._timetable, self._meeting = editor.problem, editor.timetable, meeting
        self._options, self._suggestions = editor.options(meeting), editor.suggestions(meeting)

    def as_dict(self) -> dict[str, Any]:
        return {
            **self._identity(self._meeting),
            "options": [*map(self._option, self._options)],
            "suggestions": [*map(self._suggestion, self._suggestions)],
        }

    def lines(self, everything: bool = False) -> list[str]:
        """What is free comes last, so that it stays on the screen."""
        free = [option for option in self._options if option.feasible]
        taken = [option for option in self._options if not option.feasible]
        remedy, lines = "--all lists them.", []
        if taken:
            most = len(taken) if everything else MOST_LINES
            shown = [self._obstacles(option, everything) for option in taken[: most + 1]]
            shown += [""] * (len(taken) - len(shown))
            lines += ["Not free, the nearest first:"]
            lines += [*(f"  {line}" for line in abridged(shown, most, remedy)), ""]
        if self._suggestions:
            lines += ["Ways to free a time, which `islands move --repair` would look for:"]
            lines += [
                *(f"{each.change:>+9,}  {each.description}" for each in self._suggestions),
                "",
            ]
        name, count = meeting_name(self._problem, self._meeting), len(self._options)
        ending = ", best first, with the change in cost:" if free else "."
        lines.append(f"{name} can take {len(free):,} of {counted(count, 'time')}{ending}")
        return [*lines, *map(self._free, free)]

    def _free(self, option: Option) -> str:
        place = self._problem.calendar.label(option.time)
        if option.room >= 0:
            place += f" in room {self._problem.rooms[option.room]}"
        notes = [f"{rule} {amount:+,}" for rule, amount in option.by_rule.items()]
        if option.current:
            stays = option.room == self._timetable.rooms[self._meeting]
            notes.insert(0, "where it is now" if stays else "its present time")
        return f"{option.change:>+9,}  {place}" + (f" ({', '.join(notes)})" if notes else "")

    def _obstacles(self, option: Option, everything: bool) -> str:
        reasons = abridged(option.reasons, len(option.reasons) if everything else MOST_REASONS)
        now = " (its present time)" if option.current else ""
        return "\n    ".join([f"{self._problem.calendar.label(option.time)}{now}:", *reasons])

    def _identity(self, meeting: int) -> dict[str, Any]:
        event = self._problem.event_of[meeting]
        number = meeting - int(self._problem.first_meeting[event]) + 1
        return {"event": self._problem.events[event], "meeting": number}

    def _place(self, time: int, room: int) -> dict[str, Any]:
        name = self._problem.rooms[room] if room >= 0 else None
        return time_cells(self._problem, time) | {"room": name}

    def _option(self, option: Option) -> dict[str, Any]:
        return self._place(option.time, option.room) | {
            "feasible": option.feasible,
            "current": option.current,
            "change": option.change if option.feasible else None,
            "by_rule": option.by_rule if option.feasible else {},
            "reasons": [*map(str, option.reasons)],
        }

    def _suggestion(self, proposal: Proposal) -> dict[str, Any]:
        new = proposal.timetable
        moved = sorted(proposal.moved, key=lambda meeting: meeting != self._meeting)
        moves = [self._identity(at) | self._place(new.slots[at], new.rooms[at]) for at in moved]
        return {"description": proposal.description, "change": proposal.change, "moves": moves}
