"""The search for a timetable that places everything."""

from islands.model.arrays import Integers
from islands.solvers.kempe.ejection import insert_waiting
from islands.solvers.kempe.local_search import LocalSearch

# Coolings, each longer than the last, with temperatures in ordinary meetings' weights.
_HOTTEST, _HURRIED, _COLDEST = 0.42, 0.3, 0.2
_FIRST_COOLING = 500  # attempts a meeting
_GROWTH = 3
_BATCH = 4096  # attempts at one temperature
_MEMORY = 0.9994  # the share of gained weight that is kept, after as many attempts as meetings
_STEPS_PER_ATTEMPT = 2


def place_waiting(search: LocalSearch, steps: int, hurried: bool) -> tuple[int, Integers]:
    """Work on the loaded timetable. Give the steps taken, and the fullest timetable seen.

    Unless `hurried`, the coolings carry on from one call to the next.
    """
    unplaced, meetings = search.unplaced, len(search.people)
    waiting, incumbent, began = search.list_waiting(), 2**62, int(unplaced.clock[0])
    unplaced.incumbent[:] = search.state.slots
    while waiting and (unplaced.clock[0] - began) * _STEPS_PER_ATTEMPT < steps:
        temperature = _HURRIED if hurried else _temperature(int(unplaced.clock[0]) / meetings)
        waiting, incumbent = insert_waiting(
            search.state, unplaced, search.rng, waiting, _BATCH, temperature, incumbent
        )
        unplaced.forget(_MEMORY ** (_BATCH / meetings))
    return (int(unplaced.clock[0]) - began) * _STEPS_PER_ATTEMPT, search.in_problem_order(
        unplaced.incumbent
    )


def _temperature(attempts: float) -> float:
    length = _FIRST_COOLING
    while attempts >= length:
        attempts, length = attempts - length, length * _GROWTH
    return _HOTTEST * (_COLDEST / _HOTTEST) ** (attempts / length)
