"""How to look for a first feasible timetable, as the search goes on without one."""

from islands.solvers.general.local_search import LocalSearch

# In steps for each meeting.
_STUCK = 20_000  # after which, or after half the budget, MaxBlock is read as the checker reads it
_TURN = 10_000  # where people have hard rules, growing and even penalties take turns of this length
_EVEN_HOT, _EVEN_COLD = 0.7, 0.3  # the cooling in a turn with even ones, in breaches


def place_further(search: LocalSearch, steps: int, spent: int, progress: float) -> int:
    """One more stretch, after `spent` steps. Gives the steps taken."""
    effort = spent / max(1, len(search.state.meetings.option))
    if progress > 0.5 or effort > _STUCK:
        search.spare_joint_starts(True)
    turn, part = divmod(effort / _TURN, 1)
    if turn % 2 and len(search.state.schedules.with_hard_rules) and not search.move_cost:
        return search.place_evenly(steps, _EVEN_HOT * (_EVEN_COLD / _EVEN_HOT) ** part)
    return search.place(steps)
