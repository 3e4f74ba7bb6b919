"""Regenerate the figures on search quality, as Markdown.

    python -m benchmarks.quality FOLDER... --out DIR [--published CSV...] [--parts PART...]

The FOLDERs hold socha, itc2002, itc2007, lewis, itc2019, ctt and universities, or some of them.
Only missing runs are made, so the same command carries on after Ctrl-C. The tables show every
stored run of the chosen instances. After a change to the search, use a new DIR.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import cache, partial
from pathlib import Path

from benchmarks import protocols, quality_tables
from benchmarks.protocols import FEASIBILITY_SET, POST_ENROLMENT_SETS, SETS, Selection
from cli.engines import open_engine
from cli.options import EngineName
from islands.errors import IslandsError
from islands.experiments.experiment import Trial, parse_seeds
from islands.experiments.sweep import SweepProgress, sweep
from islands.results.published import read_published
from islands.run.engine import Engine
from islands.run.limits import budget_of

SEEDS = {"short": 5, "long": 2, "lewis": 1, "ablation": 20, "chain": 3, "cpsat": 1}

say = partial(print, file=sys.stderr, flush=True)


def sweeps_of(
    part: str, selection: Selection, seeds: list[int], seconds: float | None
) -> Iterator[tuple[str, list[Trial]]]:
    """A sweep for each set, so that stopping early leaves whole tables."""
    if part == "ablation" and selection.sample:
        yield "sample", protocols.ablation([*selection.sample.values()], seeds)
    for name, instances in selection.sets.items():
        problems, budgets = [*instances.values()], SETS[name]
        if part == "lewis" and name == FEASIBILITY_SET:
            yield name, protocols.until_feasible(problems, seconds or budgets.long, seeds)
        elif part in ("short", "long") and name != FEASIBILITY_SET:
            yield name, protocols.timed(problems, seconds or getattr(budgets, part), seeds)
        elif part == "chain" and name in POST_ENROLMENT_SETS:
            yield name, protocols.plain_chain(problems, seeds)


def make_runs(
    options: argparse.Namespace, selection: Selection, engine: Callable[[], Engine]
) -> bool:
    """Whether every run finished. A failure does not stop the rest, and Ctrl-C does."""
    seconds = budget_of(options.time, None).seconds if options.time else None
    whole = True
    for part in options.parts:
        seeds = seeds_of(options.seeds or str(SEEDS[part]))
        if part == "cpsat" and selection.sample:
            from benchmarks.cpsat import compare

            problems, out = [*selection.sample.values()], options.out / part
            compare(problems, protocols.SHORT_SECONDS, protocols.ISLANDS, seeds, out)
        for name, trials in sweeps_of(part, selection, seeds, seconds):
            log = progress_log(f"{part}, {name}")
            result = sweep(trials, options.out / part, engine, notify=say, on_progress=log)
            say(f"{part}, {name}: {result}")
            if result.missing:
                return False
            whole &= not result.failed
    return whole


def seeds_of(text: str) -> list[int]:
    """A bare number is a count."""
    return parse_seeds(f"1-{text}" if text.isdecimal() else text)


def progress_log(title: str) -> Callable[[SweepProgress], None]:
    logged = set()

    def log(progress: SweepProgress) -> None:
        if progress.ended not in logged and progress.seconds_left is not None:
            logged.add(progress.ended)
            left = progress.seconds_left / 60
            say(f"{title}: {progress.ended}/{progress.total} runs, {left:.1f} min left")

    return log


def parser_of() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="FOLDER")
    add("--out", type=Path, required=True, metavar="DIR")
    add("--published", nargs="+", default=[], metavar="CSV", help="as for `islands report`")
    add("--parts", nargs="*", choices=SEEDS, default=[*SEEDS], help="to run; none to only print")
    add("--sets", nargs="+", choices=SETS, default=[*SETS])
    add("--instances", nargs="+", default=["*"], metavar="NAME", help="names or wildcards")
    add("--seeds", help=f"a count, or a list such as 3-5, in place of {SEEDS}")
    add("--time", help="of each run in the parts short, long and lewis, in place of the set's")
    add("--engine", type=EngineName, choices=[*EngineName], default=EngineName.ray)
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = parser_of()
    options = parser.parse_args(arguments)
    try:
        selection = Selection.find(options.folders, options.sets, options.instances)
        if not selection.sets:
            folders = ", ".join(dict.fromkeys(SETS[name].folder for name in options.sets))
            parser.error(f"no such instance was found. It looked for the folders {folders}.")
        published = read_published(options.published)
        with ExitStack() as stack:
            engine = cache(lambda: stack.enter_context(open_engine(options.engine, None)))
            whole = make_runs(options, selection, engine)
        print(quality_tables.describe(selection, options.out, published))
    except IslandsError as error:
        sys.exit(str(error))
    return 0 if whole else 1


if __name__ == "__main__":
    sys.exit(main())
