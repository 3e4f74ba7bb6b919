"""The phrases that the checker's messages share."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from islands.checker.attendance import ones
from islands.model.problem import Problem

MOST_NAMES = 6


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
    return f"{noun}{'' if len(chosen) == 1 else 's'} {listed(chosen, names.__getitem__)}"


def event_name(problem: Problem, event: int) -> str:
    identifier, title = problem.events[event], problem.titles[event]
    if problem.source in ("tim", "itc2019"):
        return f"{'event' if problem.source == 'tim' else 'class'} {identifier}"
    return f"{identifier} ({title})" if title and title != identifier else identifier


def event_names(problem: Problem, events: Sequence[int] | np.ndarray) -> str:
    if problem.source == "tim":
        return named("event", problem.events, events)
    if problem.source == "itc2019":
        return (
            f"class{'' if len(events) == 1 else 'es'} {listed(events, problem.events.__getitem__)}"
        )
    return listed(events, problem.events.__getitem__)


def feature_names(problem: Problem, features: np.ndarray) -> str:
    if problem.source == "tim":
        return named("feature", problem.features, features)
    return listed(features, lambda feature: f'"{problem.features[feature]}"')


def period_names(numbers: Sequence[int]) -> str:
    return f"period{'' if len(numbers) == 1 else 's'} {listed(sorted(numbers))}"


def in_weeks(weeks: int, term: int) -> str:
    """Such as " in odd weeks" or " in weeks 1–6", from masks. Empty for the whole term."""
    if weeks & term == term:
        return ""
    numbers = [week + 1 for week in ones(weeks & term)]
    if len(numbers) == 1:
        return f" in week {numbers[0]}"
    for word, parity in ("odd", 1), ("even", 0):
        if numbers == [week + 1 for week in ones(term) if (week + 1) % 2 == parity]:
            return f" in {word} weeks"
    groups = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in run] for _, run in groups]
    return f" in weeks {listed([f'{run[0]}–{run[-1]}' if run[1:] else run[0] for run in runs])}"


def time_name(problem: Problem, slot: int) -> str:
    """Such as "Tue period 2", or in an ITC-2019 problem "Mon+Wed 09:00–10:00 in odd weeks"."""
    if (offerings := problem.offerings) is None:
        return problem.week.label(slot)
    days, weeks, start, length = (int(column[slot]) for column in offerings.times)
    minutes = (edge * 24 * 60 // offerings.slots_per_day for edge in (start, start + length))
    hours = "–".join(f"{minute // 60:02}:{minute % 60:02}" for minute in minutes)
    names = "+".join(problem.week.days[day] for day in ones(days))
    return f"{names} {hours}{in_weeks(weeks, (1 << offerings.weeks) - 1)}"


def room_name(problem: Problem, room: int) -> str:
    return "no room" if room < 0 else f"room {problem.rooms[room]}"


def meeting_name(problem: Problem, meeting: int) -> str:
    if problem.offerings is not None:
        return f"class {problem.events[meeting]}"
    return problem.label(meeting)


def sentence(words: str) -> str:
    """For words that do not start with a user's name, whose case is theirs to choose."""
    return f"{words[0].upper()}{words[1:]}."


def abridged(items: Sequence[object], most: int, remedy: str = "") -> list[str]:
    """The first items as lines, then a line that counts the rest."""
    if len(items) <= most + 1:
        return [str(item) for item in items]
    return [*map(str, items[:most]), f"... and {len(items) - most:,} more. {remedy}".rstrip()]
