"""What a report matches runs by: their content, and never their names."""

import json
from functools import cache
from typing import NamedTuple

from islands.experiments.report.stored_runs import (
    USUAL_WEIGHTS,
    StoredRun,
    counts_moves,
    flat_settings,
    is_standard,
    soft_weights,
)
from islands.results.identity import RunKey

ProblemKey = tuple[str, str | None]


class Objective(NamedTuple):
    """Costs can be ranked together only if these agree."""

    weights: str  # of the soft rules; empty if they are the problem's own
    moves: str  # how they are priced; empty if they cost nothing


class Method(NamedTuple):
    """A configuration as it was run, on whichever problem."""

    release: str  # without the patch number. Even "auto" may mean something else in the next.
    settings: str  # JSON, without the name, the soft weights or what cannot affect a result
    islands: int
    start: str | None


def problem_key(key: RunKey) -> ProblemKey:
    return key.instance_hash, key.previous_hash


def objective_of(run: StoredRun) -> Objective:
    return objective(run.key, run.settings, run.standard_weights)


def objective(key: RunKey, settings: str | None, standard_weights: bool | None) -> Objective:
    weights = {} if is_standard(settings, standard_weights) else soft_weights(settings)
    flat, moves = flat_settings(settings), ""
    if counts_moves(key, settings):
        moves = f"weights.moved={flat.get('weights.moved', 'auto')}"
        # Each solver works out its own price for a move.
        solver = flat.get("search.operators", "anneal")
        if moves.endswith("auto") and solver != "anneal":
            moves += f" under search.operators={solver}"
    return Objective(", ".join(f"{name}={weight}" for name, weight in weights.items()), moves)


def method_of(run: StoredRun) -> Method:
    release = ".".join((run.version or "unknown").split(".")[:2])
    return Method(release, _search_settings(run.settings), run.key.islands, run.key.start_hash)


@cache
def _search_settings(text: str | None) -> str:
    kept = {
        key: value
        for key, value in flat_settings(text).items()
        if key not in ("name", *USUAL_WEIGHTS) and not key.startswith("checkpoint.")
    }
    return json.dumps(kept, sort_keys=True)
