"""How a run's budget is cut into epochs, orders and checkpoint intervals."""

from time import monotonic

from islands.results.state import RunState
from islands.run.worker import Job

SHORTEST_ORDER = 0.02  # seconds
LONGEST_ORDER = 1.0
SHORTEST_INTERVAL = 0.5  # between checkpoints, when the run chooses it
LONGEST_INTERVAL = 60.0
TICK_SECONDS = 0.1  # between the coordinator's rounds of saving, showing and inspecting
LONGEST_TICK = 5.0
# More islands than this, all reporting just as an epoch ends, would queue for the coordinator.
MOST_IN_STEP = 16
ORDER_SPACING = 0.002  # seconds between any two orders, on average, that leave it time to spare


class Clock:
    """Seconds for which this process has been awake.

    It is read many times a second, so a long gap means a closed lid or Ctrl-Z. That neither
    spends the budget nor makes the islands look stalled.
    """

    def __init__(self) -> None:
        self._last, self._seconds = monotonic(), 0.0

    def __call__(self) -> float:
        now = monotonic()
        gap, self._last = now - self._last, now
        self._seconds += gap if gap < LONGEST_TICK else LONGEST_ORDER
        return self._seconds


class Pacing:
    """An epoch is the stretch between two migrations; an order is a part of one."""

    def __init__(self, job: Job, cores: int) -> None:
        self._job, self._cores = job, cores
        self._epoch_share = job.config.migration.interval
        self._at_once = min(job.islands, cores)
        # Whether a timed run's islands report at the very end of an epoch, or just after it.
        self.in_step = self._at_once <= MOST_IN_STEP

    def end_of(self, epoch: int) -> float:
        """The share of the budget at which an epoch, counted from 1, ends."""
        return min(1.0, epoch * self._epoch_share)

    def epochs_by(self, share: float) -> int:
        """How many epochs have ended when this share is spent."""
        epochs = int(share / self._epoch_share)
        return epochs + ((epochs + 1) * self._epoch_share <= share)

    def share(self, state: RunState) -> float:
        """Of the budget, spent by the run as a whole."""
        if self._job.budget.seconds is not None:
            return min(1.0, state.search_seconds / self._job.budget.seconds)
        shares = [island.status.progress if island.status else 0.0 for island in state.islands]
        return sum(shares) / len(shares)

    def checkpoint_interval(self, state: RunState) -> float:
        """The most search time that a crash may cost."""
        chosen = self._job.config.checkpoint.interval
        if chosen != "auto":
            return chosen
        whole = self._job.budget.seconds or state.search_seconds / max(self.share(state), 1e-12)
        return min(max(whole / 20, SHORTEST_INTERVAL), LONGEST_INTERVAL)

    def order_seconds(self, state: RunState) -> float:
        # Short at first, when the cost falls fastest. Later, a checkpoint lags by up to one order
        # and is written twice an interval, which together must stay within the interval.
        limits = [LONGEST_ORDER, state.search_seconds / 3, 0.45 * self.checkpoint_interval(state)]
        if (whole := self._job.budget.seconds) is not None:
            if not self.in_step:
                limits.append(whole * self._epoch_share)
            if self._job.islands > self._cores:
                # Islands take turns on the cores, and each needs one at every temperature.
                limits.append(whole / 50 * self._cores / self._job.islands)
        return max(SHORTEST_ORDER, self._at_once * ORDER_SPACING, min(limits))
