"""Which of a sweep's runs starts next, and how long the rest will take."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from statistics import fmean

from islands.results.identity import RunKey

RETRY_SECONDS = 0.5


class SweepQueue:
    """Packs runs onto cores, an island to a core. A run wider than the engine goes alone."""

    def __init__(self, keys: Iterable[RunKey], cores: int) -> None:
        self._cores = cores
        self._queues: defaultdict[int, deque[RunKey]] = defaultdict(deque)  # by cores needed
        self._postponed: deque[tuple[float, RunKey]] = deque()
        self._left: Counter[RunKey] = Counter()  # by kind
        self._taken: defaultdict[RunKey, list[float]] = defaultdict(list)  # seconds, by kind
        self.running: dict[RunKey, float] = {}  # since when
        # The longest first, so that the last to finish leaves few cores idle.
        for key in sorted(keys, key=lambda key: -(key.budget_seconds or key.budget_steps or 0)):
            self._queues[self._width(key)].append(key)
            self._left[_kind(key)] += 1

    @property
    def done(self) -> bool:
        return not (self.running or self._postponed or any(self._queues.values()))

    def start_next(self, now: float) -> RunKey | None:
        """The widest run that fits on the idle cores."""
        while self._postponed and self._postponed[0][0] <= now:
            _, key = self._postponed.popleft()
            self._queues[self._width(key)].append(key)
        idle = self._cores - sum(map(self._width, self.running))
        fitting = [width for width, queue in self._queues.items() if queue and width <= idle]
        if not fitting:
            return None
        key = self._queues[max(fitting)].popleft()
        self.running[key] = now
        self._left[_kind(key)] -= 1
        return key

    def postpone(self, key: RunKey, now: float) -> None:
        del self.running[key]
        self._postponed.append((now + RETRY_SECONDS, key))
        self._left[_kind(key)] += 1

    def finish(self, key: RunKey, now: float, typical: bool) -> None:
        """`typical` if the run took as long as others like it will."""
        started = self.running.pop(key)
        if typical:
            self._taken[_kind(key)].append(now - started)

    def seconds_left(self, now: float) -> float | None:
        """None while nothing says how long a step takes."""
        means = {kind: fmean(seconds) for kind, seconds in self._taken.items()}
        paces = [mean / kind.budget_steps for kind, mean in means.items() if kind.budget_steps]
        pace = fmean(paces) if paces else math.nan

        def expected(kind: RunKey) -> float:
            return means.get(kind) or kind.budget_seconds or pace * (kind.budget_steps or 0)

        # (kind, how many, seconds for each)
        work = [(kind, count, expected(kind)) for kind, count in self._left.items() if count]
        for key, started in self.running.items():
            work.append((key, 1, max(expected(_kind(key)) - (now - started), 0)))
        packed = sum(
            count * each / (self._cores // self._width(kind)) for kind, count, each in work
        )
        return None if math.isnan(packed) else max([packed, *(each for _, _, each in work)])

    def _width(self, key: RunKey) -> int:
        return min(key.islands, self._cores)


def _kind(key: RunKey) -> RunKey:
    """Runs that differ only in their seed take about as long as each other."""
    return key._replace(seed=0)
