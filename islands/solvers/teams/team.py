"""Islands that anneal one large timetable together.

All start an epoch from the same timetable, anneal their shares of it, and send those to one another
as parts. The team is whoever sent a part. Its first island sends the whole timetable, which gives a
new team its start, and brings back any island that has fallen out of step.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from islands.evolve.individual import Individual, Part
from islands.model.arrays import Flags
from islands.model.problem import Problem
from islands.model.timetable import Timetable


@dataclass(frozen=True)
class Team:
    """As one island sees it."""

    rank: int  # the island's own place in it, from 0
    size: int = 1
    checksum: int = 0  # of its members and its timetables so far; it seeds the deal
    joined_at: float = 0.0  # the share of the budget at which it last exchanged parts

    def base(self, timetable: Timetable) -> int:
        """The same number on every island that starts from this timetable."""
        return zlib.crc32(np.concatenate([timetable.slots, timetable.rooms]).data, self.checksum)


def part_of(
    problem: Problem, member: Individual, meetings: Flags, island: int, base: int, group: int
) -> Individual:
    """Some meetings, with the students who are in them by choice."""
    listed, whole = np.flatnonzero(meetings).astype(np.uint16), member.timetable
    sections = _pairs_in(_events_of(problem, listed), whole.sections)
    timetable = Timetable(whole.slots[listed], whole.rooms[listed], sections)
    return replace(member, timetable=timetable, part=Part(island, base, group, listed))


def _events_of(problem: Problem, meetings: np.ndarray) -> Flags:
    return np.bincount(problem.event_of[meetings], minlength=len(problem.events)) > 0


def _pairs_in(events: Flags, pairs: np.ndarray) -> np.ndarray:
    # Indexing rows takes several times as long as `compress` here, and as `take` below.
    return pairs.compress(events[pairs[:, 1]], axis=0)


def assemble(
    problem: Problem, parts: Sequence[Individual], island: int, progress: float
) -> tuple[Team | None, Timetable | None, int]:
    """The team, if the island is in it; the joint timetable, if any; and how many groups made it.

    Each group's meetings come from the island that had the lowest mean cost with them.
    """
    meetings = problem.meeting_count
    latest = {each.part.island: (each.part, each) for each in parts if each.part}
    senders = sorted(latest)
    sent = [latest[sender] for sender in senders]
    first, whole = next((each for each in sent if len(each[0].meetings) == meetings), (None, None))
    checksum = zlib.crc32(np.array(senders, "<i8").data, first.base if first else 0)
    team = None
    if island in senders:
        team = Team(senders.index(island), len(senders), checksum, progress)
    if first is None or whole is None:
        return team, None, 0

    slots, rooms = whole.timetable.slots.copy(), whole.timetable.rooms.copy()
    groups, sections, replaced = set(), [], np.zeros(len(problem.events), bool)
    for part, migrant in sorted(sent, key=lambda each: each[1].selection_key):
        if part.base == first.base and len(part.meetings) and part.group not in groups:
            groups.add(part.group)
            if part is not first:
                slots[part.meetings] = migrant.timetable.slots
                rooms[part.meetings] = migrant.timetable.rooms
                sections.append(migrant.timetable.sections)
                replaced |= _events_of(problem, part.meetings)
    pairs = np.concatenate([_pairs_in(~replaced, whole.timetable.sections), *sections])
    keys = pairs[:, 0].astype(np.int64) * len(replaced) + pairs[:, 1]
    pairs = pairs.take(np.argsort(keys, kind="stable"), axis=0)
    return team, Timetable(slots, rooms, pairs), len(groups)
