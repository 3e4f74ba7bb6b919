"""How to look for a first feasible timetable, as the search goes on without one.

Where people have hard rules, three ways take turns. Each solves schools that the others do not.
"""

from islands.solvers.general.local_search import LocalSearch

# In steps for each meeting.
_STUCK = 20_000  # after which, or after half the budget, MaxBlock is read as the checker reads it
_GROWING, _DEEP, _EVEN = 10_000, 80_000, 40_000  # the turns
_EVEN_HOT, _EVEN_COLD = 0.45, 0.12  # the cooling in a turn with even penalties, in breaches


def place_further(search: LocalSearch, steps: int, spent: int, progress: float) -> int:
    """One more stretch, after `spent` steps. Gives the steps taken."""
    meetings = max(1, len(search.state.meetings.option))
    if progress > 0.5 or spent > _STUCK * meetings:
        search.spare_joint_starts(True)
    effort = spent / meetings % (_GROWING + _DEEP + _EVEN)
    if search.move_cost or not len(search.state.focus.hard_schedules):
        return search.place(steps)
    if effort < _GROWING:
        taken = search.place(steps)
        if effort + taken / meetings >= _GROWING:
            search.reset_penalties()  # they grow far more slowly from here on
        return taken
    if effort < _GROWING + _DEEP:
        return search.place_deeply(steps)
    share = (effort - _GROWING - _DEEP) / _EVEN
    return search.place_evenly(steps, _EVEN_HOT * (_EVEN_COLD / _EVEN_HOT) ** share)
