"""The kinds of week in a term. Sets of weeks are bit masks."""

import numpy as np

from islands.model.arrays import bits, ones
from islands.model.problem import Problem
from islands.model.rules import Rule
from islands.solvers.general.lowering.arrays import Array, as_int


class Weeks:
    """Weeks with the same events and unavailability are of one kind."""

    def __init__(self, problem: Problem) -> None:
        calendar = problem.calendar
        self._term, self._scored = calendar.term, bits(calendar.scored_weeks)
        self.of_event = np.zeros(len(problem.events), np.int64)
        self.of_event[problem.event_of] = calendar.meeting_weeks
        patterns = [*np.unique(self.of_event).tolist(), *calendar.other_weeks]
        kinds: dict[tuple[int, ...], int] = {}
        for week in ones(calendar.term):
            key = tuple(pattern >> week & 1 for pattern in patterns)
            kinds[key] = kinds.get(key, 0) | 1 << week
        self.kinds = list(kinds.values())

    def scored(self, weeks: Array | int) -> Array:
        """How many of them count towards the soft cost."""
        return as_int(np.atleast_1d(np.bitwise_count(weeks & self._scored))).reshape(
            np.shape(weeks)
        )

    def of_rule(self, rule: Rule) -> int:
        """Where one week is scored for them all, a rule counts if it names any week of term."""
        named = bits(rule.weeks) & self._term if rule.weeks else self._term
        return self._term if named and self._scored.bit_count() == 1 else named
