"""A results folder's status, as text."""

from collections import Counter

from islands.counting import counted
from islands.run.durations import clock
from islands.run.status_records import RunReport, SweepReport

MOST_RUNS = 10  # of those that are not running: the latest unfinished, and the latest finished
_LEVELS = "▁▂▃▄▅▆▇█"


def describe(runs: list[RunReport], sweeps: list[SweepReport], everything: bool = False) -> str:
    """What is running comes last, where a terminal leaves it in view."""
    groups: list[list[RunReport]] = [[], [], []]
    for run in runs:
        groups[{"finished": 0, "running": 2}.get(run.status, 1)].append(run)
    finished, unfinished, running = groups
    first = 0 if everything else -MOST_RUNS
    shown = finished[first:] + unfinished[first:] + running
    lines = [line for run in shown for line in _run_lines(run)]
    lines += [line for sweep in sweeps[first:] for line in _sweep_lines(sweep)]
    if len(runs) > 1:
        states = Counter(run.status for run in runs)
        parts = ", ".join(f"{count:,} {state}" for state, count in states.most_common())
        hidden = len(runs) - len(shown)
        rest = f" --all shows the {hidden:,} earlier." if hidden else ""
        lines.append(f"{counted(len(runs), 'run')}: {parts}.{rest}")
    return "\n".join(lines) or "No run has begun."


def _run_lines(run: RunReport) -> list[str]:
    state = f"{run.status} ({run.stopped_by})" if run.stopped_by else run.status
    times = [f"{clock(run.search_seconds or 0)} spent"]
    if run.status != "finished" and run.remaining_seconds is not None:
        about = "about " if run.budget_seconds is None else ""
        times.append(f"{about}{clock(run.remaining_seconds)} left")
    where = counted(run.islands, "island")
    facts = [", ".join(times), f"{where} on {counted(run.nodes, 'node')}" if run.nodes else where]
    if run.checkpoint_age_seconds is not None:
        facts.append(f"checkpoint {clock(run.checkpoint_age_seconds)} old")
    details = [_best(run), "; ".join(facts), _trend(run), run.error]
    if run.resume:
        details.append(f"To carry on: {run.resume}")
    return [f"{run.run_id}: {state}", *(f"  {line}" for line in details if line)]


def _best(run: RunReport) -> str:
    if run.soft is None:
        return "no timetable yet" if run.status == "running" else "no timetable"
    faults = {"unplaced meeting": run.unplaced, "hard violation": run.hard}
    parts = ", ".join(counted(count, fault) for fault, count in faults.items() if count)
    verdict = "feasible" if run.feasible else f"not feasible ({parts})"
    found = "" if run.best_seconds is None else f", found at {clock(run.best_seconds)}"
    return f"{verdict}, soft cost {run.soft:,}{found}"


def _trend(run: RunReport) -> str | None:
    if len(run.trend) < 2:
        return None
    highest, lowest = run.trend[0], run.trend[-1]
    if highest == lowest:
        return "trend: level in the later half of the search"
    top = len(_LEVELS) - 1
    bars = "".join(_LEVELS[round((cost - lowest) / (highest - lowest) * top)] for cost in run.trend)
    return f"trend: {bars} {highest:,} to {lowest:,} in the later half of the search"


def _sweep_lines(sweep: SweepReport) -> list[str]:
    parts = [sweep.status]
    if sweep.total is not None:
        parts.append(f"{sweep.ended:,} of {counted(sweep.total, 'run')} ended")
    counts = {"failed": sweep.failed, "under way": sweep.running}
    parts += [f"{count:,} {what}" for what, count in counts.items() if count]
    if sweep.status == "running" and sweep.remaining_seconds is not None:
        parts.append(f"about {clock(sweep.remaining_seconds)} left")
    carry_on = [f"  To carry on: {sweep.resume}"] if sweep.resume else []
    return [f"{sweep.sweep_id}: {', '.join(parts)}", *carry_on]
