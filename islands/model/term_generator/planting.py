"""Giving each class a time, a room and a teacher, and then lists of options around them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from islands.model.arrays import NO_ROOM, NOWHERE, Flags, Integers, Relation
from islands.model.term import overlaps
from islands.model.term_generator.campus import HOUR, Campus
from islands.model.term_generator.courses import Catalogue

_ROOMLESS_SHARE = 0.06
_TEACHING_LOADS = (1, 2, 3, 3, 4, 5)  # classes


@dataclass
class Planted:
    """Each list but `teachers` is by class."""

    times: list[int] = field(default_factory=list)
    rooms: list[int] = field(default_factory=list)
    time_options: list[dict[int, int]] = field(default_factory=list)  # penalty by time
    room_options: list[dict[int, int]] = field(default_factory=list)
    teachers: list[list[int]] = field(default_factory=list)  # the classes of each


class Planter:
    """Places classes one at a time, each where it clashes with fewest of its students' others."""

    def __init__(self, rng: np.random.Generator, campus: Campus, catalogue: Catalogue) -> None:
        self._rng, self._campus, self._catalogue = rng, campus, catalogue
        self._planted = Planted()
        times, walk = campus.times, campus.travel.max()
        self._padded = times._replace(start=times.start - walk, length=times.length + 2 * walk)
        self._free = np.ones((len(campus.travel), len(campus.overlap)), bool)  # [room, time]
        for closure, room in enumerate(campus.closed_room):
            self._free[room] &= ~overlaps(campus.times, campus.closures, closure)

    def plant(self, sections: Relation, limit: Integers) -> Planted:
        rng, planted = self._rng, self._planted
        shared = (sections.T @ sections).tocsr()  # [class, class] students, and sparse
        size_rank = np.argsort(np.argsort(limit, kind="stable")) / len(limit)
        times, load = np.full(len(limit), NOWHERE), 0
        for class_ in range(len(limit)):
            if not planted.teachers or len(planted.teachers[-1]) >= load:
                planted.teachers.append([])
                load = rng.choice(_TEACHING_LOADS)
            own = slice(*shared.indptr[class_ : class_ + 2])
            others, students = times[shared.indices[own]], shared.data[own]
            busy = np.bincount(others + 1, students, len(self._campus.overlap) + 1)[1:]
            self._place(class_, busy, size_rank[class_])
            times[class_] = planted.times[-1]
            planted.teachers[-1].append(class_)
        return planted

    def _place(self, class_: int, busy: np.ndarray, size_rank: float) -> None:
        """`busy` counts, for each time, this class's students who have a class then."""
        rng, campus, planted = self._rng, self._campus, self._planted
        subpart = self._catalogue.subparts[self._catalogue.subpart_of[class_]]
        pool = campus.pools[subpart.meeting_pattern, subpart.weeks]
        time_penalty = self._time_penalties(pool)
        rooms = self._rooms_by_fit(class_, size_rank)
        listed_rooms = int(rng.choice([1, 3, 6, 10, 15, 25, 40]))

        allowed = self._attendable(pool, self._ancestors(class_) + planted.teachers[-1])
        if not allowed.any():  # the teacher's week is full
            planted.teachers.append([])
            allowed = self._attendable(pool, self._ancestors(class_))
        cost = time_penalty + 3 * campus.overlap[pool] @ busy + rng.random(len(pool))
        free = self._free[np.ix_(rooms, pool)] & allowed
        if rng.random() < _ROOMLESS_SHARE or not free.any():
            choice, room, room_options = int(np.where(allowed, cost, np.inf).argmin()), NO_ROOM, {}
        else:
            # Rooms beyond the list are a last resort, and the one taken then joins the list.
            ranks = np.arange(len(rooms))
            detour = np.where(ranks < listed_rooms, ranks / 4, 1e6 + ranks)
            best = np.where(free, cost + detour[:, None], np.inf).argmin()
            rank, choice = divmod(int(best), len(pool))
            room = int(rooms[rank])
            self._free[room] &= ~campus.overlap[pool[choice]]
            listed = {*range(min(listed_rooms, len(rooms))), rank}
            room_options = dict(sorted((int(rooms[n]), min(n // 3, 8)) for n in listed))

        keep = rng.random(len(pool)) < rng.choice([0, 0.5, 0.8, 1, 1, 1, 1, 1])
        keep[choice] = True
        planted.times.append(int(pool[choice]))
        planted.rooms.append(room)
        planted.time_options.append(dict(np.column_stack([pool, time_penalty])[keep].tolist()))
        planted.room_options.append(room_options)

    def _time_penalties(self, pool: Integers) -> NDArray[np.int64]:
        """Higher the further from a favourite hour, and on a disliked day."""
        times, rng = self._campus.times, self._rng
        hours_off = np.abs(times.start[pool] - rng.integers(9, 16) * HOUR) // HOUR
        return hours_off // 2 + 2 * (times.days[pool] == 1 << rng.integers(5))

    def _rooms_by_fit(self, class_: int, size_rank: float) -> NDArray[np.intp]:
        """Every room, those of the right size in or near the department's building first."""
        campus = self._campus
        department = self._catalogue.department[self._catalogue.course(class_)]
        walk = campus.travel[np.searchsorted(campus.department, department)]
        misfit = np.abs(campus.size_rank - size_rank) + 0.15 * walk
        misfit += 0.2 * (campus.department != department) + 0.1 * self._rng.random(len(walk))
        return np.argsort(misfit)

    def _ancestors(self, class_: int) -> list[int]:
        parent = self._catalogue.parent[class_]
        return [] if parent == NOWHERE else [parent, *self._ancestors(parent)]

    def _attendable(self, pool: Integers, others: list[int]) -> Flags:
        """Which times leave the longest walk free before and after each of the other classes."""
        allowed = np.ones(len(pool), bool)
        for other in others:
            allowed &= ~overlaps(self._campus.times, self._padded, self._planted.times[other])[pool]
        return allowed
