"""FET's own examples, beside `fet-cl`, which is also the referee.

python -m benchmarks.fet /usr/share/doc/fet-data/examples --seconds 60 --soft-seconds 30
"""

import argparse
import statistics
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory

import islands
from benchmarks.fet_cl import Outcome, run_fet

_REFEREE_SECONDS = 120


@dataclass
class Trial:
    name: str
    path: Path
    honoured: bool = False
    theirs: Outcome | None = None
    seconds: float | None = None  # until ours was feasible
    refereed: Outcome | None = None  # FET on our timetable
    accepts_theirs: bool = True


def largest_files(examples: Path) -> dict[str, Path]:
    """By institution: a country's folder, or a folder in it. Largest in activities."""
    groups: dict[str, list[Path]] = {}
    for path in sorted(examples.glob("FET-*-official/**/*.fet")):
        groups.setdefault("/".join(path.relative_to(examples).parts[1:-1][:2]), []).append(path)
    return {
        name: max(paths, key=lambda path: path.read_bytes().count(b"<Activity>"))
        for name, paths in groups.items()
    }


def race(name: str, path: Path, seconds: float) -> Trial:
    """Each program's search for a feasible timetable, on one core."""
    trial = Trial(name, path)
    try:
        problem = islands.read_problem(path, lambda _: None)
    except islands.InputError:
        return trial
    trial.honoured = not problem.skipped
    if not seconds:
        return trial
    trial.theirs = run_fet(path, seconds)
    if trial.theirs.timetable:
        with TemporaryDirectory() as folder:
            (listing := Path(folder, "activities.xml")).write_bytes(trial.theirs.timetable)
            trial.accepts_theirs = islands.check(problem, listing).feasible
    try:
        result = islands.solve(problem, time=seconds, islands=1, until_feasible=True)
    except islands.ImpossibleError:
        return trial
    if result.feasible:
        trial.seconds = result.run.startup_seconds + (result.run.feasible_seconds or 0)
        trial.refereed = referee(problem, result.timetable)
    return trial


def referee(problem: islands.Problem, timetable: islands.Timetable) -> Outcome:
    with TemporaryDirectory() as folder:
        islands.export(problem, timetable, out=(locked := Path(folder, "locked.fet")))
        return run_fet(locked, _REFEREE_SECONDS)


def improve(trial: Trial, seconds: float) -> None:
    """On two cores, where both have a timetable and either breaks a soft constraint."""
    theirs, ours = trial.theirs, trial.refereed
    if theirs and ours and theirs.timetable and ours.timetable and (theirs.broken or ours.broken):
        problem = islands.read_problem(trial.path, lambda _: None)
        if (result := islands.solve(problem, time=seconds, islands=2)).feasible:
            trial.refereed = referee(problem, result.timetable)


def row(trial: Trial) -> str:
    theirs = trial.theirs if trial.theirs and trial.theirs.timetable else None
    cells = [
        trial.name,
        "yes" if trial.honoured else "no",
        f"{theirs.seconds:.1f}" if theirs else "–",
        "–" if trial.seconds is None else f"{trial.seconds:.1f}",
        str(theirs.broken) if theirs else "–",
        str(trial.refereed.broken) if trial.refereed else "–",
        "no" if _disagree(trial) else "yes",
    ]
    return f"| {' | '.join(cells)} |"


def _disagree(trial: Trial) -> bool:
    return not trial.accepts_theirs or bool(trial.refereed and not trial.refereed.timetable)


def summary(trials: list[Trial]) -> list[str]:
    theirs = [(t, t.theirs) for t in trials if t.theirs and t.theirs.timetable]
    slow = [(fet.seconds, t.seconds or float("inf")) for t, fet in theirs if fet.seconds > 1]
    both = [(fet.broken, t.refereed.broken) for t, fet in theirs if t.refereed]
    lines = [
        f"Every constraint honoured: {sum(t.honoured for t in trials)} of {len(trials)}",
        f"Feasible: FET {len(theirs)}, ours {sum(t.seconds is not None for t in trials)}, "
        f"both {len(both)}",
        f"Soft constraints broken where both are: FET {sum(fet for fet, _ in both)}, "
        f"ours {sum(ours for _, ours in both)}",
        f"Disagreements between FET and the checker: {sum(map(_disagree, trials))}",
    ]
    if slow:
        fet, ours = map(statistics.median, zip(*slow, strict=True))
        lines.append(f"Median seconds where FET takes over one: FET {fet:.1f}, ours {ours:.1f}")
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--seconds", type=float, default=60, help="on one core; 0 only reads")
    parser.add_argument("--soft-seconds", type=float, default=30, help="on two cores")
    parser.add_argument("--only", default="", help="a part of the institution's name")
    parser.add_argument("--jobs", type=int, default=2, help="files raced at once, a core each")
    options = parser.parse_args()
    files = {k: path for k, path in largest_files(options.examples).items() if options.only in k}
    with ProcessPoolExecutor(options.jobs) as pool:
        trials = list(pool.map(race, files, files.values(), repeat(options.seconds)))
    print("| Institution | Honoured | FET, s | Ours, s | FET, broken | Ours, broken | Agree |")
    print("|---|---|--:|--:|--:|--:|---|")
    for trial in trials:
        if options.soft_seconds:
            improve(trial, options.soft_seconds)
        print(row(trial), flush=True)
    print("", *summary(trials), sep="\n")


if __name__ == "__main__":
    main()
