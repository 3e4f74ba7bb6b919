"""The score of a timetable, counted from the rules and sharing no code with the search."""

from dataclasses import asdict, dataclass

from islands.check import hard, soft
from islands.check.attendance import held
from islands.counting import counted
from islands.errors import InputError
from islands.model.arrays import NOWHERE
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True, kw_only=True)
class Score:
    """Totals, then the breaches of each rule."""

    feasible: bool  # everything placed, and no hard rule broken
    hard: int  # the sum of the hard counts
    unplaced: int  # meetings
    distance: int  # people enrolled, summed over unplaced meetings
    soft: int  # the sum of the soft counts, each times its weight

    unsuitable_rooms: int  # meetings
    student_clashes: int  # pairs of meetings, for each student or group
    teacher_clashes: int  # pairs of meetings, for each teacher
    room_clashes: int  # pairs of meetings
    event_clashes: int  # pairs of meetings of one event
    unavailable: int  # meetings, however many reasons each has
    misordered: int  # pairs of meetings
    broken_pins: int  # meetings

    # Not weighted. A group counts once for each of its people.
    last_slot: int
    three_in_a_row: int
    single_class: int
    same_day: int

    @property
    def headline(self) -> str:
        faults = []
        if self.unplaced:
            faults.append(f"{counted(self.unplaced, 'meeting')} unplaced")
        if self.hard:
            faults.append(counted(self.hard, "hard violation"))
        if faults:
            return f"Not feasible: {' and '.join(faults)}."
        return "Feasible: every meeting is placed and no hard rule is broken."

    def as_dict(self) -> dict[str, int | bool]:
        return asdict(self)


def score(problem: Problem, timetable: Timetable) -> Score:
    """Score any timetable for the problem, whether partial, infeasible or edited by hand."""
    _check_fit(problem, timetable)
    event_load = held(problem, timetable)
    student_load = problem.enrolment @ event_load
    hard_counts = {
        "unsuitable_rooms": len(hard.in_unsuitable_rooms(problem, timetable)),
        "student_clashes": hard.clashing_pairs(student_load),
        "teacher_clashes": hard.clashing_pairs(problem.teaching @ event_load),
        "room_clashes": hard.clashing_pairs(hard.room_load(problem, timetable)),
        "event_clashes": hard.clashing_pairs(event_load),
        "unavailable": len(hard.in_unavailable_slots(problem, timetable)),
        "misordered": len(hard.misordered_pairs(problem, timetable)),
        "broken_pins": len(hard.off_their_pins(problem, timetable)),
    }
    breaches = soft.student_breaches(problem.week, student_load)._asdict()
    soft_counts = {rule: int(counts @ problem.group_size) for rule, counts in breaches.items()}
    soft_counts["same_day"] = int(soft.same_day_breaches(problem, timetable).sum())
    unplaced = problem.event_of[~timetable.placed]
    return Score(
        feasible=len(unplaced) == 0 and not any(hard_counts.values()),
        hard=sum(hard_counts.values()),
        unplaced=len(unplaced),
        distance=int(problem.people[unplaced].sum()),
        soft=sum(getattr(problem.weights, rule) * count for rule, count in soft_counts.items()),
        **hard_counts,
        **soft_counts,
    )


def _check_fit(problem: Problem, timetable: Timetable) -> None:
    for what, values, count in (
        ("slot", timetable.slots, problem.week.slots),
        ("room", timetable.rooms, len(problem.rooms)),
    ):
        if len(values) != problem.meeting_count:
            raise InputError(
                f"The timetable has {len(values):,} meetings, but {problem.name} has "
                f"{problem.meeting_count:,}. Is it for another problem?"
            )
        wrong = values[(values < NOWHERE) | (values >= count)]
        if wrong.size:
            raise InputError(
                f"The timetable uses {what} {wrong[0]}, but the {what}s of {problem.name} run "
                f"from 0 to {count - 1}. Is it for another problem?"
            )
