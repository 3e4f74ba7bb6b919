"""The costs that a user names as targets."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase

from islands.errors import InputError, did_you_mean
from islands.experiments.report.analysis import Analysis

_AMOUNT = re.compile(r"feasible|\+?([0-9]{1,18}(?:\.[0-9]+)?) ?(%?)")

Targets = dict[str, list[float | None]]  # by instance; None is any feasible timetable


def read_targets(options: Sequence[str | float], analyses: Sequence[Analysis]) -> Targets:
    """Each is a cost, "feasible", or "5%" above the best known, perhaps after "INSTANCE="."""
    best_known: dict[str, float | None] = {}
    for row in (row for analysis in analyses for row in analysis.results):
        if best_known.get(row.instance) is None:
            best_known[row.instance] = row.best_known
    targets: Targets = {}
    for option in map(str, options):
        pattern, _, amount = option.rpartition("=")
        if not (match := _AMOUNT.fullmatch(amount.strip().lower())):
            raise InputError(
                f'--target {option}: give a cost, "feasible", or a share above the best known such '
                "as 5%. INSTANCE=COST is for one instance."
            )
        instances = [
            name
            for name in best_known
            if name == pattern or fnmatchcase(name.casefold(), pattern.casefold() or "*")
        ]
        if pattern and not instances:
            hint = did_you_mean(pattern, best_known)
            raise InputError(f'--target {option}: no instance is called "{pattern}".{hint}')
        for name in instances:
            cost = float(match[1]) if match[1] else None
            if match[2]:
                if (known := best_known[name]) is None:
                    raise InputError(
                        f"--target {option}: there is no best known cost for {name}. Give one "
                        "with --published, or leave the instance out with --instance."
                    )
                cost = round(known * (1 + float(match[1]) / 100), 6)
            targets.setdefault(name, []).append(cost)
    return targets
