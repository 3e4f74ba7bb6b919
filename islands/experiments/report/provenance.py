"""Where a report's runs came from: their problems, settings, software and machines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from islands.counting import counted
from islands.experiments.report.samples import Study

_UNKNOWN = "not recorded"


@dataclass(frozen=True, kw_only=True)
class Origin:
    subject: str  # "instance", "configuration", "software" or "machine"
    name: str
    runs: int
    detail: str  # the problem's path, the settings' file, the libraries, or the system


def provenance_of(studies: Sequence[Study]) -> list[Origin]:
    found: dict[str, Counter[tuple[str, str]]] = {
        subject: Counter() for subject in ("instance", "configuration", "software", "machine")
    }
    files: dict[tuple[str, str], str] = {}  # the first run's stands for all with its settings
    for study in studies:
        for scenario, sample in study.samples:
            settings, file = (sample.label, sample.key.config_hash), _UNKNOWN
            if first := next((run for run in sample.runs if run.settings_file), None):
                file = files.setdefault(settings, f"{first.folder}/{first.settings_file}")
            for run in sample.runs:
                cores = f", {counted(run.cores, 'core')}" if run.cores else ""
                found["instance"][scenario.instance, run.problem_path or _UNKNOWN] += 1
                found["configuration"][sample.label, file] += 1
                found["software"][f"islands {run.version}", run.versions or _UNKNOWN] += 1
                found["machine"][run.cpu or _UNKNOWN, (run.platform or _UNKNOWN) + cores] += 1
    return [
        Origin(subject=subject, name=name, runs=runs, detail=detail)
        for subject, counts in found.items()
        for (name, detail), runs in counts.items()
    ]
