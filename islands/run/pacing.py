"""How a run's budget is cut into epochs, requests and checkpoint intervals."""

from time import monotonic

from islands.results.state import RunState
from islands.run.worker import Job

SHORTEST_REQUEST = 0.02  # seconds
LONGEST_REQUEST = 1.0
SHORTEST_INTERVAL = 0.5  # between checkpoints, when the run chooses it
LONGEST_INTERVAL = 60.0
TICK_SECONDS = 0.1  # between the coordinator's rounds of saving, showing and inspecting
LONGEST_TICK = 5.0
# More islands than this, all reporting just as an epoch ends, would queue for the coordinator.
MOST_SYNCHRONISED = 16
# The coordinator has time to spare if requests, over all islands, are this many seconds apart.
REQUEST_SPACING = 0.002
OVERHEAD_SHARE = 0.03  # of an island's time, at most, should go on its reports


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
        self._seconds += gap if gap < LONGEST_TICK else LONGEST_REQUEST
        return self._seconds


class Pacing:
    """An epoch is the stretch between two migrations; a request is a part of one."""

    def __init__(self, job: Job, cores: int, epoch_offset: int = 0) -> None:
        self._job, self._cores, self._epoch_offset = job, cores, epoch_offset
        self._epoch_share = job.config.migration.interval
        self._at_once = min(job.islands, cores)
        self.shortest_request = max(SHORTEST_REQUEST, self._at_once * REQUEST_SPACING)
        # Whether a timed run's islands report at the very end of an epoch, or just after it.
        self.synchronised = self._at_once <= MOST_SYNCHRONISED

    def end_of(self, epoch: int) -> float:
        """The share of the budget at which an epoch, counted from 1, ends."""
        return min(1.0, (epoch - self._epoch_offset) * self._epoch_share)

    def epochs_by(self, share: float) -> int:
        """How many epochs have ended when this share is spent."""
        epochs = int(share / self._epoch_share)
        return self._epoch_offset + epochs + ((epochs + 1) * self._epoch_share <= share)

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

    def request_seconds(self, state: RunState, overhead: float = 0.0) -> float:
        """`overhead` is what a request costs an island beyond its search."""
        # Short at first, when the cost falls fastest. Later, a checkpoint lags by up to one request
        # and is written twice an interval, which together must stay within the interval.
        limits = [LONGEST_REQUEST, state.search_seconds / 3, 0.45 * self.checkpoint_interval(state)]
        if (whole := self._job.budget.seconds) is not None:
            if not self.synchronised:
                limits.append(whole * self._epoch_share)
            if self._job.islands > self._cores:
                # Islands take turns on the cores, and each needs one at every temperature.
                limits.append(whole / 50 * self._cores / self._job.islands)
        worthwhile = min(overhead / OVERHEAD_SHARE, LONGEST_REQUEST)
        return max(self.shortest_request, worthwhile, min(limits))
