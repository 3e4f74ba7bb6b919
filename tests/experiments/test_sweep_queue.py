import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands.experiments.sweep_queue import RETRY_SECONDS, SweepQueue
from islands.results.identity import RunKey


def key(seed, islands=1, seconds=10.0, steps=None):
    return RunKey("a", "a", None, "c", "c", None if steps else seconds, steps, islands, seed)


@given(st.lists(st.integers(1, 6), max_size=12), st.integers(1, 5))
def test_cores_are_neither_oversubscribed_nor_left_idle_when_a_run_fits(widths, cores):
    waiting = {key(seed, width) for seed, width in enumerate(widths)}
    queue = SweepQueue(waiting, cores)
    while not queue.done:
        while started := queue.start_next(0):
            waiting.remove(started)
        used = sum(run.islands for run in queue.running)
        assert used <= cores or len(queue.running) == 1
        assert all(used + run.islands > cores for run in waiting)
        queue.finish(next(iter(queue.running)), 0, typical=True)
    assert not waiting


def test_the_longest_runs_start_first():
    queue = SweepQueue([key(1), key(2, seconds=90.0), key(3)], 3)
    assert [queue.start_next(0).seed for _ in range(3)] == [2, 1, 3]


def test_a_postponed_run_comes_round_again_later():
    queue = SweepQueue([key(1)], 1)
    queue.postpone(queue.start_next(0), 0)
    assert (queue.start_next(0), queue.done) == (None, False)
    assert queue.start_next(RETRY_SECONDS) == key(1)


def test_time_left_starts_from_the_budgets_and_learns_from_runs_that_end_early():
    queue = SweepQueue([key(seed, islands=2) for seed in range(8)], 5)
    assert queue.seconds_left(0) == 40
    first = queue.start_next(0)
    assert queue.seconds_left(2) == 39
    queue.finish(first, 2, typical=True)
    assert queue.seconds_left(2) == 7


def test_time_left_under_steps_is_unknown_until_a_run_has_ended():
    queue = SweepQueue([key(1, steps=300), key(2, steps=100)], 1)
    assert queue.seconds_left(0) is None
    queue.finish(queue.start_next(0), 6, typical=True)
    assert queue.seconds_left(6) == pytest.approx(2)
