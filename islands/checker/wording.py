"""The phrases that the checker's messages share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from islands.model.problem import Problem

MOST_NAMES = 6
MOST_LINES = 40  # of each list in a report


def listed(
    items: Sequence[Any] | np.ndarray, name: Callable[[Any], str] = str, most: int = MOST_NAMES
) -> str:
    """ "a, b and c", or "a, b and 7 more". Only the items shown are named."""
    if len(items) > most + 1:
        words = [*map(name, items[:most]), f"{len(items) - most:,} more"]
    else:
        words = [*map(name, items)]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def named(noun: str, names: Sequence[str], chosen: Sequence[int] | np.ndarray) -> str:
    """ "room A", or "rooms A and B"."""
    ending = "" if len(chosen) == 1 else "es" if noun.endswith("s") else "s"
    return f"{noun}{ending} {listed(chosen, names.__getitem__)}"


def names_of(problem: Problem, kind: str) -> tuple[str, ...]:
    """Of the events, teachers, students or rooms."""
    return getattr(problem, f"{kind}s")


def event_name(problem: Problem, event: int) -> str:
    identifier, title = problem.events[event], problem.titles[event]
    if problem.numbered:
        return f"{problem.event_noun} {identifier}"
    return f"{identifier} ({title})" if title and title != identifier else identifier


def event_names(problem: Problem, events: Sequence[int] | np.ndarray) -> str:
    if problem.numbered:
        return named(problem.event_noun, problem.events, events)
    return listed(events, problem.events.__getitem__)


def course_name(problem: Problem, course: int) -> str:
    return f"{'course ' * problem.numbered}{problem.courses.names[course]}"


def feature_names(problem: Problem, features: np.ndarray) -> str:
    if problem.numbered:
        return named("feature", problem.features, features)
    return listed(features, lambda feature: f'"{problem.features[feature]}"')


def period_names(numbers: Sequence[int]) -> str:
    return f"period{'' if len(numbers) == 1 else 's'} {listed(sorted(numbers))}"


def room_name(problem: Problem, room: int) -> str:
    return "no room" if room < 0 else f"room {problem.rooms[room]}"


def meeting_name(problem: Problem, meeting: int) -> str:
    if problem.numbered and problem.meetings[problem.event_of[meeting]] == 1:
        return event_name(problem, problem.event_of[meeting])
    return problem.label(meeting)


def meeting_names(problem: Problem, meetings: Sequence[int] | np.ndarray) -> str:
    events = problem.event_of[np.asarray(meetings, int)]
    if problem.numbered and (problem.meetings[events] == 1).all():
        return event_names(problem, events)
    return listed(meetings, problem.label)


def time_name(problem: Problem, slot: int) -> str:
    return problem.calendar.label(slot)


def meeting_at(problem: Problem, meeting: int, slot: int, verb: str = "") -> str:
    """As in "A on Tue period 2", or with a verb "A is on Tue period 2"."""
    name, when = meeting_name(problem, meeting), problem.calendar.label(slot)
    if verb or not problem.calendar.in_weeks(int(problem.calendar.slots.weeks[slot])):
        return f"{name}{verb} on {when}"
    return f"{name} ({when})"  # its list of weeks would run into what follows


def opening(problem: Problem, words: str) -> str:
    """For words that start with an event's name, whose case is the user's to choose."""
    return f"{words[0].upper()}{words[1:]}" if problem.numbered else words


def sentence(words: str) -> str:
    """For words that do not start with a user's name, whose case is theirs to choose."""
    return f"{words[0].upper()}{words[1:]}."


def abridged(items: Sequence[object], most: int, remedy: str = "") -> list[str]:
    """The first items as lines, then a line that counts the rest."""
    if len(items) <= most + 1:
        return [str(item) for item in items]
    return [*map(str, items[:most]), f"... and {len(items) - most:,} more. {remedy}".rstrip()]


def section(heading: str, items: Sequence[object], everything: bool) -> list[str]:
    """A list in a report, if it has any items."""
    shown = abridged(items, len(items) if everything else MOST_LINES, "--all lists them.")
    return [f"{heading}:", *(f"  {line}" for line in shown)] if shown else []
