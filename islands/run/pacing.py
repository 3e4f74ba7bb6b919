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


class Epochs:
    """An epoch is the stretch between two migrations. Shares are of the run's horizon."""

    def __init__(self, job: Job, state: RunState) -> None:
        self._interval, self._state = job.config.migration.interval, state

    @property
    def length(self) -> float:
        return self._interval * (1 - self._state.epoch_origin)

    def end_of(self, epoch: int) -> float:
        """The share at which an epoch, counted from 1, ends."""
        state = self._state
        return min(1.0, state.epoch_origin + (epoch - state.epoch_offset) * self.length)

    def ended_by(self, share: float) -> int:
        origin = self._state.epoch_origin
        epochs = int(max(share - origin, 0) / self.length)
        return self._state.epoch_offset + epochs + (origin + (epochs + 1) * self.length <= share)


class Pacing:
    """A request is a part of an epoch."""

    def __init__(self, job: Job, cores: int, state: RunState) -> None:
        self._job, self._state = job, state
        self.epochs = Epochs(job, state)
        self.resize(job.islands, cores)

    def resize(self, islands: int, cores: int) -> None:
        self._islands, self.cores, at_once = islands, cores, min(islands, cores)
        self.shortest_request = max(SHORTEST_REQUEST, at_once * REQUEST_SPACING)
        # Whether a timed run's islands report at the very end of an epoch, or just after it.
        self.synchronised = at_once <= MOST_SYNCHRONISED

    def share(self) -> float:
        """Of the horizon, spent by the run as a whole."""
        return self._state.share_of(self._state.horizon)

    def checkpoint_interval(self) -> float:
        """The most search time that a crash may cost."""
        chosen, state = self._job.config.checkpoint.interval, self._state
        if chosen != "auto":
            return chosen
        whole = state.search_seconds + (state.seconds_left() or 0)
        return min(max(whole / 20, SHORTEST_INTERVAL), LONGEST_INTERVAL)

    def request_seconds(self, overhead: float = 0.0) -> float:
        """`overhead` is what a request costs an island beyond its search."""
        # Short at first, when the cost falls fastest. Later, a checkpoint lags by up to one request
        # and is written twice an interval, which together must stay within the interval.
        state = self._state
        limits = [LONGEST_REQUEST, state.search_seconds / 3, 0.45 * self.checkpoint_interval()]
        if (whole := state.horizon.seconds) is not None:
            if not self.synchronised:
                limits.append(whole * self.epochs.length)
            if self._islands > self.cores:
                # Islands take turns on the cores, and each needs one at every temperature.
                limits.append(whole * (1 - state.epoch_origin) / 50 * self.cores / self._islands)
        worthwhile = min(overhead / OVERHEAD_SHARE, LONGEST_REQUEST)
        return max(self.shortest_request, worthwhile, min(limits))
