"""ITC-2019 terms as one large problem, against the same terms one by one.

    python -m benchmarks.joined_terms TERM.xml... [--steps N] [--islands N...] [--seeds N]

Every row has the same steps in all. Each term's part of a joint timetable is checked as a timetable
of that term. The cost of a step counts the time that islands spent searching.
"""

import argparse
import math
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, geometric_mean
from xml.etree.ElementTree import Element, ElementTree, SubElement, parse

import islands
from benchmarks.memetic import heading, row
from islands.model.problem import Problem
from islands.model.timetable import Timetable

_LISTS = "rooms", "courses", "distributions", "students"
_REFERENCES = {"travel": ("room",), "class": ("id", "parent")}  # elsewhere, only "id"


class JoinedTerms:
    """They share no room and no student. Every id begins with its term's number."""

    def __init__(self, paths: Sequence[Path], folder: Path) -> None:
        self._folder, self.terms = folder, [islands.read_problem(path) for path in paths]
        offerings = [term.offerings for term in self.terms if term.offerings]
        if len(offerings) < len(paths) or len({(o.days, o.slots_per_day) for o in offerings}) > 1:
            raise SystemExit("Give ITC-2019 terms with the same days, and the same slots in a day.")
        self._weeks = [each.weeks for each in offerings]
        # A file has one weight for students' conflicts, so a term's other costs are scaled to it.
        conflict = math.lcm(*(max(1, each.weights.student) for each in offerings))
        whole = Element("problem", name="joined", nrWeeks=str(max(self._weeks)))
        whole.set("nrDays", str(offerings[0].days))
        whole.set("slotsPerDay", str(offerings[0].slots_per_day))
        SubElement(whole, "optimization", time="1", room="1", distribution="1")
        whole[0].set("student", str(conflict))
        whole.extend([Element(tag) for tag in _LISTS])
        for number, (path, each) in enumerate(zip(paths, offerings, strict=True)):
            term, scale = parse(path), conflict // max(1, each.weights.student)
            factors = {tag: scale * weight for tag, weight in each.weights._asdict().items()}
            for element in term.iter():
                self._adapt(element, number, factors)
            for joint in whole[1:]:
                joint.extend(term.iterfind(f"{joint.tag}/*"))
        ElementTree(whole).write(folder / "joined.xml")
        self.problem = islands.read_problem(folder / "joined.xml")

    def _adapt(self, element: Element, number: int, factors: dict[str, int]) -> None:
        for key, value in element.items():
            if key in _REFERENCES.get(element.tag, ("id",)):
                element.set(key, f"{number}:{value}")
            elif key == "weeks":
                element.set(key, value.ljust(max(self._weeks), "0"))
            elif key == "penalty":
                element.set(key, str(factors[element.tag] * int(value)))

    def costs(self, timetable: Timetable) -> list[int]:
        """Of each term's part, by that term's own weights."""
        path, parts = self._folder / "solution.xml", [Element("solution") for _ in self.terms]
        islands.export(self.problem, timetable, path)
        for class_ in parse(path).getroot():
            number = int(class_.attrib["id"].partition(":")[0])
            class_.set("weeks", class_.attrib["weeks"][: self._weeks[number]])
            for element in class_.iter():
                for key in {"id", "room"}.intersection(element.keys()):
                    element.set(key, element.attrib[key].partition(":")[2])
            parts[number].append(class_)
        costs = []
        for term, part in zip(self.terms, parts, strict=True):
            ElementTree(part).write(path)
            costs.append(_cost(term, path))
        return costs


def _cost(term: Problem, timetable: Timetable | Path) -> int:
    score = islands.check(term, timetable).score
    if not score.feasible:
        raise SystemExit(f"{term.name} was not completed. Give it a larger budget.")
    return score.soft


def measure(
    joined: JoinedTerms, count: int | None, steps: int, seed: int
) -> tuple[list[int], float]:
    """Each term's cost, and a step's seconds: on `count` islands, or apart if that is None."""
    if count is None:
        each = steps / joined.problem.meeting_count
        results = [
            islands.solve(term, steps=round(each * term.meeting_count), islands=1, seed=seed)
            for term in joined.terms
        ]
        costs = [_cost(term, r.timetable) for term, r in zip(joined.terms, results, strict=True)]
    else:
        results = [islands.solve(joined.problem, steps=steps // count, islands=count, seed=seed)]
        costs = joined.costs(results[0].timetable)
    return costs, sum(r.run.busy_seconds for r in results) / sum(r.run.moves for r in results)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("terms", type=Path, nargs="+", metavar="TERM")
    parser.add_argument("--steps", type=int, default=120_000_000, help="in all")
    parser.add_argument("--islands", type=int, nargs="+", default=[1, 8, 32])
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as folder:
        joined, seeds = JoinedTerms(options.terms, Path(folder)), range(1, options.seeds + 1)
        counts = None, *options.islands
        # The rows take turns, so that a change in the machine's speed affects them all alike.
        runs = [[measure(joined, n, options.steps, seed) for n in counts] for seed in seeds]
    heading("Islands", *(term.name for term in joined.terms), "Against apart", "A step")
    apart: list[float] = []
    for count, by_seed in zip(counts, zip(*runs, strict=True), strict=True):
        costs, seconds = zip(*by_seed, strict=True)
        means = [fmean(each) for each in zip(*costs, strict=True)]
        apart = apart or means
        ratio = geometric_mean(max(1, a) / max(1, b) for a, b in zip(means, apart, strict=True))
        row(count or "apart", *means, f"{ratio:.3f}", f"{fmean(seconds) * 1e6:.3f} µs")


if __name__ == "__main__":
    main()
