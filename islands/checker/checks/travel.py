"""Too little time to go from one building to the next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from islands.checker.arrays import sums
from islands.checker.checks.check import Found
from islands.checker.checks.schedule import ScheduleCheck, ScheduleTrial
from islands.checker.entries import Breach
from islands.checker.placement import Placement
from islands.checker.places import Places
from islands.checker.rows import travel_row
from islands.checker.schedules import Schedules
from islands.checker.wording import meeting_at, named, names_of, sentence
from islands.counting import counted
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.rules import Rule


class Travel(ScheduleCheck):
    """A journey counts once, in however many weeks it is made."""

    def __init__(self, problem: Problem, rules: Sequence[Rule]) -> None:
        super().__init__(problem, rules)
        self.weeks = problem.calendar.unlike_weeks

    def measure(
        self, placement: Placement, subject: np.ndarray, schedules: Schedules
    ) -> np.ndarray:
        return sums(self._journeys(schedules)[0], 1, schedules.count)

    def listing(self, placement: Placement, subject: np.ndarray, schedules: Schedules) -> Found:
        travellers = defaultdict(list)
        for owner, *rows in self._journeys(schedules).T.tolist():
            here, there = map(schedules.table.at, rows)
            travellers[int(here.meeting), int(there.meeting)].append((subject[owner], here, there))
        return Found.of(
            self._breach(
                placement.problem, self.subjects.owner[[each[0] for each in own]], *own[0][1:]
            )
            for own in travellers.values()
        )

    def barring(self, trial: ScheduleTrial, worse: Flags) -> Iterator[tuple[str, Flags]]:
        candidates, count = trial.candidates, len(trial.places.slot) + 1
        problem = candidates.problem
        barred: dict[str, Flags] = defaultdict(lambda: np.zeros(count, bool))
        for _, schedules in trial.copies():
            owner, *rows = self._journeys(schedules)
            own = (schedules.table.meeting[np.array(rows)] == candidates.meeting).any(axis=0)
            ends = np.sort(
                problem.campus.site_of(schedules.table.room[np.array(rows)[:, own]]), axis=0
            )
            for pair in np.unique(ends, axis=1).T:
                barred[travel_row(problem, *pair)][
                    owner[own][(pair == ends.T).all(axis=1)] % count
                ] = True
        for row, tried in barred.items():
            yield row, (tried[:-1].reshape(trial.shape) & worse.any(axis=0))[:, trial.sort]

    def _journeys(self, schedules: Schedules) -> np.ndarray:
        """[3, journey] An owner, and the two rows of the schedules' table."""
        found = []
        for own in map(schedules.during, self.weeks):
            here, there = _rushed(own)
            found.append(np.stack([own.owner[here], own.row[here], own.row[there]]))
        journeys = np.concatenate(found, axis=1)
        journeys = journeys[:, np.lexsort(journeys[::-1])]
        return journeys[:, np.diff(journeys, prepend=-1).any(axis=0)]

    def _breach(self, problem: Problem, who: np.ndarray, here: Places, there: Places) -> Breach:
        campus = problem.campus
        start, end = (meeting_at(problem, int(at.meeting), int(at.slot)) for at in (here, there))
        sites = [int(campus.site_of(at.room)) for at in (here, there)]
        message = sentence(
            f"{named(self.kind, names_of(problem, self.kind), who)} cannot get from {start} to "
            f"{end}: {' to '.join(campus.buildings[site] for site in sites)} takes "
            f"{counted(int(campus.travel_time(here.room, there.room)), 'period')}"
        )
        meetings = int(here.meeting), int(there.meeting)
        return self.breach(problem, meetings, message, [travel_row(problem, *sites)], who)


def _rushed(schedules: Schedules) -> tuple[np.ndarray, np.ndarray]:
    """The entries before and after each such journey. Classes that overlap are a clash instead."""
    here, there = schedules.journeys()
    first, second = (schedules.table.at(schedules.row[entries]) for entries in (here, there))
    spare = second.start - first.end
    rushed = (spare >= 0) & (spare < schedules.problem.campus.travel_time(first.room, second.room))
    return here[rushed], there[rushed]
