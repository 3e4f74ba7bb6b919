"""Running FET's own generator, as a referee and as a peer."""

import re
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

_MOST_BYTES = 4 * 2**30
_UNWANTED = "statistics", "dayshorizontal", "daysvertical", "timehorizontal", "timevertical"


@dataclass(frozen=True)
class Outcome:
    seconds: float
    log: str
    timetable: bytes | None = None  # its list of activities, if it placed them all
    broken: int = 0  # soft constraints
    conflicts: float = 0  # their weighted sum


def run_fet(path: Path, seconds: float, seed: int = 1) -> Outcome:
    """It is killed after `seconds`, since it can go on past its own time limit."""
    with TemporaryDirectory() as folder:
        command = ["fet-cl", f"--inputfile={path}", f"--outputdir={folder}", "--htmllevel=0"]
        command += [f"--writetimetables{what}=false" for what in _UNWANTED]
        command += [f"--randomseeds{part}={seed}" for part in (10, 11, 12, 20, 21, 22)]
        began = time.perf_counter()
        try:
            log = subprocess.run(
                command,
                capture_output=True,
                timeout=seconds,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES,) * 2),
            ).stdout.decode(errors="replace")
        except subprocess.TimeoutExpired:
            log = "Killed."
        spent = time.perf_counter() - began
        if "Simulation successful" not in log:
            return Outcome(spent, log)
        [listing] = Path(folder).glob("timetables/*/*_activities.xml")
        [conflicts] = Path(folder).glob("timetables/*/*_soft_conflicts.txt")
        totals = re.findall(r"^(?:Number of|Total) .*: (\S+)$", conflicts.read_text(), re.MULTILINE)
        return Outcome(spent, log, listing.read_bytes(), int(totals[0]), float(totals[1]))
