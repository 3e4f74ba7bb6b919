"""The phrases that the checker's messages share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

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
    if problem.source == "tim":
        return f"event {identifier}"
    return f"{identifier} ({title})" if title and title != identifier else identifier


def event_names(problem: Problem, events: Sequence[int] | np.ndarray) -> str:
    if problem.source == "tim":
        return named("event", problem.events, events)
    return listed(events, problem.events.__getitem__)


def feature_names(problem: Problem, features: np.ndarray) -> str:
    if problem.source == "tim":
        return named("feature", problem.features, features)
    return listed(features, lambda feature: f'"{problem.features[feature]}"')


def abridged(items: Sequence[object], most: int, remedy: str = "") -> list[str]:
    """The first items as lines, then a line that counts the rest."""
    if len(items) <= most + 1:
        return [str(item) for item in items]
    return [*map(str, items[:most]), f"... and {len(items) - most:,} more. {remedy}".rstrip()]
