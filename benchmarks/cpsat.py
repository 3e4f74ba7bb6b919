"""The benchmark problem as an OR-Tools CP-SAT model, for comparison."""

import json
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from islands.checker.score import score
from islands.formats.problem import read_problem
from islands.model.arrays import row
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class Model:
    """For a `.tim` problem. Students with the same classes share their variables."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.model = problem, cp_model.CpModel()
        events, slots = range(len(problem.events)), range(problem.week.slots)
        self._at = [[self.model.new_bool_var("") for _ in slots] for _ in events]
        self._in_room: dict[tuple[int, int, int], Any] = {}
        self._enrolments = Counter(
            tuple(row(problem.enrolment, student)) for student in range(len(problem.students))
        )
        for at in self._at:
            self.model.add_exactly_one(at)
        for attended, slot in product(self._enrolments, slots):
            self.model.add_at_most_one(self._at[event][slot] for event in attended)
        self._add_rooms()
        for before, after in problem.order:
            self.model.add(self._slot_of(before) < self._slot_of(after))

    def _slot_of(self, event: int) -> Any:
        return cp_model.LinearExpr.weighted_sum(self._at[event], range(len(self._at[event])))

    def _add_rooms(self) -> None:
        problem, occupants = self._problem, defaultdict(list)
        for event, slot in product(range(len(problem.events)), range(problem.week.slots)):
            rooms = np.flatnonzero(problem.suitable[event] & problem.available[event, slot])
            choices = [self.model.new_bool_var("") for _ in rooms]
            self.model.add_exactly_one([*choices, ~self._at[event][slot]])
            for room, choice in zip(rooms.tolist(), choices, strict=True):
                self._in_room[event, slot, room] = choice
                occupants[slot, room].append(choice)
        for choices in occupants.values():
            self.model.add_at_most_one(choices)

    def add_soft_rules(self) -> None:
        model, week, costs = self.model, self._problem.week, []
        for (attended, students), day in product(self._enrolments.items(), range(len(week.days))):
            busy = []
            for slot in np.flatnonzero(week.day == day):
                busy.append(model.new_bool_var(""))
                model.add_exactly_one([~busy[-1], *(self._at[event][slot] for event in attended)])
            single = model.new_bool_var("")
            for period, present in enumerate(busy):
                model.add_bool_or([single, ~present, *busy[:period], *busy[period + 1 :]])
            runs = [model.new_bool_var("") for _ in busy[2:]]
            for period, run in enumerate(runs):
                model.add_bool_or([run, *(~present for present in busy[period : period + 3])])
            costs.append(students * sum([busy[-1], single, *runs]))
        model.minimize(sum(costs))

    def solve(self, seconds: float, workers: int, seed: int) -> Timetable | None:
        """What it finds becomes the hint for the next call."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(seconds, 0)
        solver.parameters.num_workers = workers
        solver.parameters.random_seed = seed
        # Presolving a model this size is slow, and the budget is short.
        solver.parameters.cp_model_presolve = False
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        timetable = Timetable.empty(len(self._at))
        self.model.clear_hints()
        for (event, slot, room), choice in self._in_room.items():
            self.model.add_hint(choice, solver.value(choice))
            if solver.value(choice):
                timetable.slots[event], timetable.rooms[event] = slot, room
        for event, at in enumerate(self._at):
            for slot, here in enumerate(at):
                self.model.add_hint(here, bool(timetable.slots[event] == slot))
        return timetable


def solve(problem: Problem, seconds: float, workers: int, seed: int) -> Timetable | None:
    """Hard rules first, then soft ones from that timetable. Building the model is not timed."""
    model = Model(problem)
    began = time.monotonic()
    feasible = model.solve(seconds, workers, seed)
    left = seconds - (time.monotonic() - began)
    if feasible is None:
        return None
    model.add_soft_rules()
    found = filter(None, [feasible, model.solve(left, workers, seed)])
    return min(found, key=lambda timetable: score(problem, timetable).soft)


def compare(
    problems: Sequence[Path], seconds: float, workers: int, seeds: Sequence[int], out: Path
) -> None:
    """Write the checker's score of each run that `out` lacks."""
    out.mkdir(parents=True, exist_ok=True)
    for path, seed in product(problems, seeds):
        result = out / f"{path.stem}-seed{seed}.json"
        if not result.exists():
            problem = read_problem(path)
            found = solve(problem, seconds, workers, seed) or Timetable.empty(len(problem.events))
            result.write_text(json.dumps(score(problem, found).as_dict()))
