"""Proposals that move several meetings: by a short chain if there is one, or else by the solver."""

from itertools import islice

import numpy as np

from islands.checker.score import score
from islands.checker.wording import listed
from islands.editor.chains import Chain, Chains
from islands.editor.options import Move, with_lock, with_moves
from islands.editor.position import Position, Times
from islands.editor.proposal import Proposal
from islands.editor.solving import Search
from islands.editor.verdicts import RefusedError
from islands.errors import ImpossibleError
from islands.model.timetable import Lock, Timetable

MOST_SUGGESTIONS = 5
# The longest chain, and the questions that the search for one may put to the checker.
_SUGGESTING = 3, 80
_REPAIRING = 8, 500


def suggestions(now: Position, meeting: int, time: int | None) -> list[Proposal]:
    """The shortest first, and then the cheapest."""
    choices = now.choices(meeting, time)
    chains = Chains(now.tolerated, *_SUGGESTING)
    chains.begin_with(choices, ~choices.fits.any(axis=1), one_a_time=time is None)
    found = sorted(islice(chains, MOST_SUGGESTIONS), key=lambda chain: (chain.length, chain.cost))
    return [_proposal(now, chain) for chain in found if chain.length > 1]


def make_room(
    now: Position, meeting: int, times: Times, room: int | None, search: Search
) -> Proposal:
    choices, option, reasons = now.nearest(meeting, times, room)
    move = meeting, option.time, option.room
    if not reasons:
        return _proposal(now, Chain((move,), cost=option.change))
    chains = Chains(now.tolerated, *_REPAIRING, search.stop)
    chains.begin_with(choices, np.ones(len(choices.fits), bool))
    if chain := chains.best():
        return _proposal(now, chain)
    refusal = f"{now.name(meeting)} cannot go to {now.place(option)}"
    if not chains.has_begun:
        is_locked = any(now.timetable.held[list(each.meetings)].any() for each in reasons)
        others = "unless something is unlocked" if is_locked else "whatever else moves"
        raise RefusedError(f"{refusal}, {others}:", reasons)
    part = Lock.TIME if room is None else Lock.BOTH
    wanted = with_lock(with_moves(now.timetable, move), [meeting], Lock.BOTH, False)
    try:
        solved = search.run(now.problem, with_lock(wanted, [meeting], part, True), stay_close=True)
    except ImpossibleError as error:
        raise RefusedError(f"{refusal}. {error}", reasons) from None
    if now.tolerated.added_by(solved) or (wanted.placed & ~solved.placed).any():
        raise RefusedError(f"{refusal}, and the search found no way to make room:", reasons)
    description = f"Move {now.name(meeting)} to {now.problem.calendar.label(option.time)}"
    return now.propose(
        f"{description}, and others to make room", with_lock(solved, [meeting], Lock.BOTH, True)
    )


def repair(now: Position, search: Search) -> Proposal:
    """If the search fails, its `score` says so."""
    if now.score.feasible:
        return now.propose("Repair", now.timetable, 0)
    chains = Chains(now.tolerated, *_REPAIRING, search.stop)
    chains.begin_with_faults()
    if chain := chains.best():
        return now.propose("Repair", with_moves(now.timetable, *chain.moves), chain.cost)
    return _if_better(now, "Repair", search.run(now.problem, now.timetable, stay_close=True))


def improve(now: Position, search: Search) -> Proposal:
    return _if_better(now, "Improve", search.run(now.problem, now.timetable, stay_close=False))


def _if_better(now: Position, description: str, solved: Timetable) -> Proposal:
    before, after = (
        (each.hard + each.unplaced, each.soft) for each in (now.score, score(now.problem, solved))
    )
    return now.propose(description, solved if after < before else now.timetable)


def _proposal(now: Position, chain: Chain) -> Proposal:
    """The first of the moves is the one that was asked for, and is locked."""
    moves = chain.moves
    (meeting, slot, _), *others = moves
    old, label = now.timetable, now.problem.calendar.label
    moved = with_lock(with_moves(old, *moves), [meeting], Lock.BOTH, True)

    def step(move: Move) -> str:
        room = f"room {now.problem.rooms[move[2]]}" if move[2] >= 0 else ""
        time = label(move[1]) if move[1] != old.slots[move[0]] or not room else ""
        return f"{now.name(move[0])} to {' in '.join(filter(None, (time, room)))}"

    description = f"Move {listed(moves, step)}"
    if len(others) == 1 and slot != old.slots[meeting] == others[0][1]:
        description = f"Swap: move {listed(moves, step)}"
    return now.propose(description, moved, chain.cost)
