"""Handing a nearly plain problem to the Kempe-chain solver, which is far quicker on it.

That solver gets the problem without the rules that it does not know. If they are about few
meetings, those are pinned where a timetable has them, so the rules stay kept. Whatever it finds is
scored and repaired by the general solver, so nothing depends on the two problems being alike.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from islands.config.budget import Budget
from islands.config.settings import Config, PopulationSettings
from islands.evolve.island import Island, Status
from islands.model.arrays import NOWHERE, Flags
from islands.model.problem import Problem
from islands.model.rule_types import CONFIGURED_RULES
from islands.model.rules import Rule
from islands.model.timetable import Timetable
from islands.solvers.kempe.solver import SOLVER as KEMPE

_FEWEST_MEETINGS = 100  # a smaller problem is not worth a second compilation
_MOST_PINNED = 0.15  # of the meetings
_AT_ONCE = 1e-9  # seconds, in which an island makes one call of its operators
_PREFIX, _SETTING = "plain_", ("pins", "starts", "budget")  # in a snapshot


def plain_form(problem: Problem, config: Config) -> Problem | None:
    """None if it is too far from plain, or has none of the costs that the other solver lowers."""
    extras = problem.extras
    if extras is None or problem.previous is not None or config.search.operators != "anneal":
        return None
    unlike = extras.duration != 1, ~extras.weeks, extras.section_of != NOWHERE, extras.roomless
    if problem.meeting_count < _FEWEST_MEETINGS or any(map(np.any, unlike)):
        return None
    weights = dict.fromkeys(CONFIGURED_RULES, 0)
    for rule in filter(_is_plain, problem.rules):
        weights[rule.type] += rule.weight or 0
    rooms = np.where(problem.pinned_slot == NOWHERE, NOWHERE, problem.pinned_room)
    plain = replace(
        problem, extras=None, pinned_room=rooms, weights=problem.weights.model_copy(update=weights)
    )
    return plain if any(weights.values()) and not KEMPE.unsupported(plain) else None


def _is_plain(rule: Rule) -> bool:
    is_narrowed = rule.members or rule.tags or rule.allowance or rule.weight is None
    declared = CONFIGURED_RULES.get(rule.type)
    return declared is not None and rule.kind == declared.kinds[0] and not is_narrowed


def _ruled_meetings(problem: Problem) -> Flags:
    """Those that a rule which the plain form lacks is about, but for rules about very many."""
    extras = problem.extras
    assert extras is not None
    events = np.asarray(~extras.starts.all(axis=1) | extras.listed_rooms.any(axis=1))
    ruled = events[problem.event_of] | (problem.pins.pinned & (problem.pinned_slot == NOWHERE))
    attends = {"teacher": problem.teaching, "student": problem.enrolment}
    for rule in problem.rules:
        if rule.members and rule.kind != "room" and rule.weight != 0:
            own = list(rule.members)
            named = own if rule.kind == "event" else attends[rule.kind][own].indices
            more = ruled | np.isin(problem.event_of, named)
            ruled = more if more.mean() <= _MOST_PINNED else ruled
    return ruled & (ruled.mean() <= _MOST_PINNED)


class PlainSearch:
    """An island of the Kempe-chain solver's, for one stage of a run."""

    def __init__(self, problem: Problem, plain: Problem, config: Config) -> None:
        self._problem, self._plain = problem, plain
        self._config = config.model_copy(update={"population": PopulationSettings()})
        self._island: Island | None = None
        self._setting: dict[str, np.ndarray] = {}  # all that the island was made from
        self.steps = 0  # of the present island

    @property
    def is_running(self) -> bool:
        return self._island is not None

    def begin(
        self, around: Timetable | None, budget: Budget, share: float, seed: int, builds_on: bool
    ) -> None:
        """For a share of the budget. Meetings with rules are pinned as they are in `around`."""
        slots, rooms, starts = self._plain.pinned_slot, self._plain.pinned_room, []
        if around is not None:
            held = _ruled_meetings(self._problem) & (around.rooms >= 0)
            slots, rooms = np.where(held, around.slots, slots), np.where(held, around.rooms, rooms)
            starts = [(around.slots, around.rooms)] if builds_on else []
        amounts = share * (budget.seconds or 0), math.ceil(share * (budget.steps or 0)), seed
        arrays = np.array([slots, rooms], np.int32), np.array(starts), np.array(amounts, float)
        self._build(dict(zip(_SETTING, arrays, strict=True)))

    def _build(self, setting: dict[str, np.ndarray]) -> None:
        (slots, rooms), (seconds, steps, seed) = setting["pins"], setting["budget"].tolist()
        problem = replace(self._plain, pinned_slot=slots, pinned_room=rooms)
        budget = Budget(steps=int(steps)) if steps else Budget(seconds=seconds)
        operators = partial(KEMPE.new_operators, problem, self._config, budget)
        starts = [Timetable(*start) for start in setting["starts"]]
        self._island = Island(operators, self._config.population, budget, int(seed), 0, starts)
        self._setting, self.steps = setting, 0

    def advance(self, share: float) -> Status:
        """One stretch. In a timed run, `share` is how much of its time is gone."""
        assert self._island is not None
        status = self._island.advance(1, _AT_ONCE, share * (self._island.budget.seconds or 0))
        self.steps = status.steps
        return status

    def end(self) -> None:
        self._island = None

    def snapshot(self) -> dict[str, np.ndarray]:
        if self._island is None:
            return {}
        arrays = self._island.snapshot() | self._setting | {"steps": np.array([self.steps])}
        return {_PREFIX + name: array for name, array in arrays.items()}

    def restore(self, snapshot: Mapping[str, np.ndarray]) -> None:
        own = {k.removeprefix(_PREFIX): v for k, v in snapshot.items() if k.startswith(_PREFIX)}
        self.end()
        if own:
            self._build({name: own[name] for name in _SETTING})
            assert self._island is not None
            self._island.restore(own)
            self.steps = own["steps"].item()
