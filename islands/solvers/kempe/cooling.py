"""How the budget is divided into coolings.

It is cut into *rounds*, each about as long as all before it together. So a run that is stopped
early has much the same to show as one that was asked for that time, and added time is just another
round. A round has a *relaxed* cooling from scratch, then one that *refines* a complete timetable.

Relaxing pays as far as refining coolings are trapped near their start. The early ones test for
that, and the later rounds are then mostly relaxed, or not at all.

After the last round come some *children* of the finished timetables, each reheated part of the way.
"""

import math
from enum import IntEnum

import numpy as np

# Rounds end at these shares of the budget, and at halves of the first. They fall a little before
# the half, the quarter and so on. Last, the best timetable is polished.
_ENDS = (0.04, 0.10, 0.22, 0.46, 0.98)
_CHILDREN = 0.94, 0.996  # between these shares, if there are any; the last round ends sooner
_CHILD, _CHILD_EFFORT = 0.006, 100  # the least that one gets: of the budget; in steps a meeting
_WORTH_BREEDING = 4000  # steps a meeting
_REHEATED = 0.4, 0.85  # the range of the shares of the curve that children skip
# Steps a meeting. With fewer, a small problem's run is over too soon to be stopped early, so its
# last two rounds are one, and children get only what is left after it: a longer cooling ends lower.
_BRIEF = 200_000
_LAST_TEST = 0.25  # of the budget; coolings that end before it may be tests
SHORTEST_TEST = 400  # steps a meeting
_SHORTEST_ROUND = 1000  # steps a meeting, for rounds before those listed
_SHORTEST_RELAXED = 500  # steps a meeting
_LEAST_GROWTH = 1.3  # a round that begins late is skipped unless it takes the run this much further
_RELAXED_ROUND = 0.85  # the share of a round that its relaxed cooling takes, if it has one
_RELAXED = 0.75  # the share of a relaxed cooling in which meetings are left out
_RELAXED_FALL = 0.6  # the share of the curve that is descended meanwhile
# Reheating a given start: the share of the curve that is skipped at first, and how that changes.
_FIRST_SKIPPED, _COLDER, _HOTTER = 0.5, 0.25, 0.25
_HURRIED = 0.9  # of what is left of a budget that was cut short, for the cooling under way


class Mobility(IntEnum):
    """How far a refining cooling gets from the timetable that it starts with."""

    UNDECIDED = 0
    TRAPPED = 1
    FREE = 2


def temperature_at(curve: np.ndarray, fallen: float) -> float:
    """Geometric interpolation, a share `fallen` of the way along a curve."""
    places = len(curve) - 1
    below = min(int(fallen * places), places - 1)
    warmer, colder = curve[below : below + 2].tolist()
    return float(warmer * (colder / warmer) ** (fallen * places - below))


class Schedule:
    """All times are shares of the budget."""

    def __init__(
        self,
        steps_per_meeting: float | None,
        loosening: float = 0.0,
        adaptive: bool = False,
        epoch: float = 0.02,
        is_large: bool = False,
        may_breed: bool = False,
    ) -> None:
        """Without `steps_per_meeting`, there is one cooling and no more.

        Meetings are left out in a share `loosening` of the budget or, if `adaptive`, in as much as
        the problem needs. Coolings end where epochs do, so that their results migrate at once.
        A large problem is relaxed only if it is found to be trapped.
        """
        self.repeats = steps_per_meeting is not None
        self._loosening, self._adaptive, self._epoch = loosening, adaptive, epoch
        self._is_large, self._may_breed = is_large, may_breed
        self.plan(steps_per_meeting or 0.0)
        self.skipped = 0.0  # the share of the curve, from its hot end, that coolings leave out
        self.start = self.end = self._round_end = 0.0  # of the present cooling, and of its round
        self.coolings = 0
        self.refines = False
        self.polishes = False  # the last round is over
        self._reheated = 1.0  # where on the curve it then begins; at its cold end, but for a child
        self.follows_relaxed = False  # it is the second cooling of its round
        self.mobility = Mobility.UNDECIDED

    def plan(self, steps_per_meeting: float) -> None:
        """Set the rounds for a budget of this size."""
        self._effort = steps_per_meeting if self.repeats else 0.0
        ends_sooner = self._has_children and not self._is_brief
        ends = [*_ENDS[:-1], _CHILDREN[0] if ends_sooner else _ENDS[-1]]
        while ends[0] / 2 * self._effort >= _SHORTEST_ROUND:
            ends.insert(0, ends[0] / 2)
        self._ends = [self._on_epoch(end) for end in ends] if self.repeats else [1.0]

    @property
    def _is_brief(self) -> bool:
        return not self._is_large and self._effort < _BRIEF

    @property
    def _has_children(self) -> bool:
        return self._may_breed and self._effort >= _WORTH_BREEDING

    def spare_start(self) -> None:
        """The search was given a timetable, which the full heat would undo."""
        self.skipped = _FIRST_SKIPPED if self.repeats else 0.0

    def adapt_reheating(self, has_lost: bool) -> None:
        """Colder after a cooling that lost more than it won back, and hotter after any other.

        So a poor start soon gets the usual coolings, and a good one as much heat as it can bear.
        """
        if self.skipped and self.coolings:
            self.skipped += (1 - self.skipped) * _COLDER if has_lost else -_HOTTER
            self.skipped = max(0.0, self.skipped)

    def _on_epoch(self, time: float) -> float:
        """The nearest end of an epoch, if one is near."""
        nearest = round(time / self._epoch) * self._epoch
        return nearest if abs(nearest - time) < 0.05 * time and nearest < 1 else time

    @property
    def relaxed(self) -> float:
        """The share of the present cooling in which meetings are left out."""
        if not self.repeats:
            return self._loosening
        return 0.0 if self.refines else max(_RELAXED, self._loosening)

    @property
    def is_test(self) -> bool:
        """Whether later rounds depend on how far the present cooling gets from its start."""
        undecided = self._adaptive and self.mobility == Mobility.UNDECIDED and not self.skipped
        is_long = (self.end - self.start) * self._effort >= SHORTEST_TEST
        return undecided and is_long and self.refines and self.end < _LAST_TEST

    @property
    def breeds(self) -> bool:
        """Whether the present cooling is a child's."""
        return self.polishes and self._reheated < 1

    def is_over(self, progress: float) -> bool:
        return self.end <= progress and self.end < 1

    def share(self, progress: float) -> float:
        """How much of the present cooling is over."""
        return min(1.0, max(0.0, progress - self.start) / max(self.end - self.start, 1e-12))

    def fallen(self, progress: float) -> float:
        """How far along the curve of temperatures the present cooling is."""
        share = self.share(progress)
        if self.polishes:
            return self._reheated + (1 - self._reheated) * share
        if self.repeats and self.relaxed:
            return float(np.interp(share, (0, self.relaxed, 1), (0, _RELAXED_FALL, 1)))
        return self.skipped + (1 - self.skipped) * share

    def begin(self, progress: float, chance: float = 0.5) -> None:
        """Start the next cooling. `chance`, from 0 to 1, sets a child's temperature."""
        self.polishes = self.coolings > 0 and self.end >= max(self._ends[-1], self._round_end)
        self.coolings += not self.polishes
        self.follows_relaxed, relaxed_share = progress < self._round_end, 0.0
        if self.polishes:
            end = progress + max(_CHILD, _CHILD_EFFORT / max(1.0, self._effort))
            breeds = self._has_children and end <= _CHILDREN[1]
            self._round_end = end if breeds else 1.0
            self._reheated = float(np.interp(chance, (0, 1), _REHEATED)) if breeds else 1.0
        elif not self.follows_relaxed:
            self._round_end = self._end_after(progress * _LEAST_GROWTH, progress)
            if self._is_brief and self._round_end > _LAST_TEST:
                self._round_end = max(self._round_end, self._ends[-1])
            relaxed_share = self._relaxed_share(self._round_end - progress)
        self.start, self.end = progress, self._round_end
        self.refines = self.repeats and not relaxed_share
        if 0 < relaxed_share < 1:
            end = progress + relaxed_share * (self._round_end - progress)
            on_epoch = self._on_epoch(end)
            self.end = on_epoch if self._adaptive and progress < on_epoch < self.end else end

    def _end_after(self, wanted: float, progress: float) -> float:
        last = self._ends[-1] if progress < self._ends[-1] else 1.0
        return next((end for end in self._ends if end >= wanted), last)

    def _relaxed_share(self, length: float) -> float:
        """Of a round that is about to begin."""
        if not self.repeats or self.skipped:
            return 0.0
        if not self._adaptive:
            return min(1.0, self._loosening / _RELAXED)
        # In doubt, the early rounds look for a good cluster and the last refines the best found.
        is_early = self.coolings > 1 and self._round_end < self._ends[-1]
        in_doubt = self.mobility == Mobility.UNDECIDED and is_early and not self._is_large
        is_long = _RELAXED_ROUND * length * self._effort >= _SHORTEST_RELAXED
        return _RELAXED_ROUND * (is_long and (self.mobility == Mobility.TRAPPED or in_doubt))

    def rescale(self, before: float, progress: float) -> None:
        """The budget has changed, so that the moment once called `before` is now `progress`."""
        share, scale = self.share(before), progress / before
        if self.polishes and scale >= 1:
            return
        if self.polishes or share == 1:
            self.start = self.end = self._round_end = progress
            self.polishes = False
            return
        ends_round = self.end == self._round_end
        self._round_end = self._end_after(self._round_end * scale, progress)
        end = self.end * scale
        if scale > 1 and self._round_end >= self._ends[-1]:
            self._round_end = max(self._ends[-1], progress + _HURRIED * (1 - progress))
            end = min(end, progress + _RELAXED_ROUND * (self._round_end - progress))
        self.end = self._round_end if ends_round else end
        # The cooling carries on from the same temperature.
        self.start = self.end - (self.end - progress) / (1 - share)

    def snapshot(self) -> np.ndarray:
        flags = self.refines, self.polishes, self.follows_relaxed, self.mobility
        course = self.start, self.end, self.coolings, self._round_end, self.skipped
        return np.array([*course, *flags, self._reheated])

    def restore(self, snapshot: np.ndarray) -> None:
        self.start, self.end, coolings, round_end, skipped, *flags = snapshot.tolist()
        self.coolings, self._reheated = int(coolings), flags[4] if len(flags) > 4 else 1.0
        self.skipped = skipped if len(flags) > 1 and not math.isnan(skipped) else 0.0
        if len(flags) > 1:
            self._round_end = round_end
            self.refines, self.polishes, self.follows_relaxed = map(bool, flags[:3])
            self.mobility = Mobility(int(flags[3]))
        else:  # version 1 had no rounds, and at first did not store `refines`
            self._round_end = self.end
            self.refines = bool(flags[0]) if flags else self.repeats and self.end == 1
            self.refines |= self.repeats and not self._loosening
