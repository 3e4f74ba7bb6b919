"""Stored runs with chosen outcomes, for tests of what reads them."""

import itertools
from datetime import UTC, datetime, timedelta

from islands.results.schema import Migration, Progress, Run
from islands.results.store import write_run

_order = itertools.count()


def make_run(soft, **given):
    """A finished run; `soft=None` makes it infeasible. Each starts later than the one before."""
    number = next(_order)
    fields = {
        "run_id": f"run{number}",
        "instance": "alpha",
        "config": "one",
        "budget_seconds": None if "budget_steps" in given else 10.0,
        "islands": 2,
        "seed": 1,
        "settings": "{}",
        "engine": "local",
        "status": "finished",
        "feasible": soft is not None,
        "hard": 0,
        "unplaced": 0 if soft is not None else 2,
        "distance": 0 if soft is not None else 30,
        "soft": soft or 0,  # an infeasible run's low cost must never count in its favour
        "started": datetime(2025, 1, 1, tzinfo=UTC) + timedelta(seconds=number),
        "search_seconds": 10.0,
        "moves": 10 * given.get("islands", 2),
        "feasible_seconds": None if soft is None else 1.0,
        "version": "0.1.0",
    } | given
    hashes = {"instance_hash": f"{fields['instance']}-h", "config_hash": f"{fields['config']}-h"}
    return Run(**hashes | fields)


def store_runs(folder, costs, **given):
    """A run for each cost, with seeds from 1. Island 0 falls by 10 a second to that cost."""
    runs = [make_run(cost, seed=seed, **given) for seed, cost in enumerate(costs, 1)]
    for run in runs:
        progress = [
            Progress(
                island=island,
                seconds=float(second),
                steps=second,
                hard=0,
                unplaced=run.unplaced,
                distance=run.distance,
                cost=run.soft + 10 * (10 - second) + island,
            )
            for second in range(1, 11)
            for island in range(run.islands)
        ]
        migrations = [
            Migration(
                epoch=1, seconds=5.0, source=0, target=1, feasible=True, cost=9, accepted=True
            ),
            Migration(
                epoch=1, seconds=5.0, source=1, target=0, feasible=True, cost=9, accepted=False
            ),
        ]
        write_run(folder, run, progress, (), migrations if run.islands > 1 else ())
    return runs
