"""The wishes that a timetable does not meet, by rule and by who suffers them."""

from typing import Any

import numpy as np

from islands.checker.verdict import Part, Verdict
from islands.present.display import KINDS, Display
from islands.present.scope import Scope

MOST_SENTENCES = 500  # for each rule


def dearest_parts(verdict: Verdict) -> list[Part]:
    return sorted(verdict.parts, key=lambda part: -part.cost)


def shown_owners(display: Display, verdict: Verdict) -> tuple[np.ndarray, np.ndarray]:
    """[wish] Its owner's kind, and their index on the page; -1 if their name is withheld."""
    wishes, index_of = verdict.wishes, display.audience.index_of
    kinds = np.array([KINDS.index(group.kind) for group in wishes.groups], int)[wishes.group]
    owners, of_students = wishes.owner.copy(), kinds == KINDS.index("student")
    indices = np.full(len(display.problem.students), -1)
    indices[list(index_of)] = list(index_of.values())
    owners[of_students] = indices[owners[of_students]]
    return kinds, owners


def wish_data(display: Display, verdict: Verdict, scope: Scope) -> dict[str, Any]:
    """An item is all that one rule costs one owner. The dearest come first."""
    wishes, parts = verdict.wishes, dearest_parts(verdict)
    numbers = {part.key: number for number, part in enumerate(parts)}
    rules = np.array([numbers.get(group.rule, -1) for group in wishes.groups], int)[wishes.group]
    kinds, owners = shown_owners(display, verdict)
    for number, name in enumerate(KINDS):
        own = (kinds == number) & (owners >= 0)
        owners[own] = np.where(scope.listed[name], scope.numbers[name], -1)[owners[own]]
    shown = np.flatnonzero((owners >= 0) & (rules >= 0))
    shape = len(parts) + 1, len(KINDS), owners.max(initial=0) + 1
    keys = np.ravel_multi_index((rules[shown], kinds[shown], owners[shown]), shape)
    keys, item_of, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    points = np.bincount(item_of, wishes.cost[shown], len(keys))
    order = np.argsort(-points, kind="stable")
    rule, kind, index = np.unravel_index(keys[order], shape)

    worded = np.zeros(len(keys), bool)
    for number in range(len(parts)):
        items = order[rule == number]
        worded[items[np.cumsum(sizes[items]) - sizes[items] < MOST_SENTENCES]] = True
    sentences: dict[int, list[str]] = {}
    ranks = np.argsort(order)[item_of]
    for at in np.flatnonzero(worded[item_of]).tolist():
        sentences.setdefault(int(ranks[at]), []).append(wishes[int(shown[at])].message)
    return {
        "soft": verdict.score.soft,
        "checked": [] if scope.names else verdict.checked.lines(),
        "averaged": len(display.problem.scored_weeks) > 1,
        "rules": [{"text": p.text, "breaches": p.breaches, "points": p.cost} for p in parts],
        "kinds": KINDS,
        "rule": rule.tolist(),
        "kind": kind.tolist(),
        "index": index.tolist(),
        "points": [int(p) if p.is_integer() else p for p in points[order].round(2).tolist()],
        "sentences": sentences,
    }
