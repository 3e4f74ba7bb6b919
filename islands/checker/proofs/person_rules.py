"""Hard rules about teachers and students that leave too little time for their classes."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from islands.checker.attendance import bits
from islands.checker.proofs.demand import Demand
from islands.checker.proofs.finding import Finding
from islands.checker.tables.calendar import count_bits
from islands.checker.tables.rows import rule_row
from islands.checker.wording import event_name, listed, named
from islands.counting import counted
from islands.model.rules import Rule

_LIMITS = ("max_per_day", "max_in_a_row", "free_periods", "max_days")


def impossible_person_rules(demand: Demand) -> Iterator[Finding]:
    for kind in "teacher", "student":
        rules = [
            rule
            for rule in demand.calendar.extras.rules
            if rule.kind == kind and rule.weight is None
        ]
        if not rules:
            continue
        faults = defaultdict(list)
        for proof in _too_long, _too_much, _too_little:
            for person, words in proof(demand, kind, rules):
                faults[words].append(person)
        for words, who in faults.items():
            subject = named(kind.capitalize(), demand.calendar.names(kind), who)
            message = f"{subject} {'has' if len(who) == 1 else 'each have'} {words}."
            yield Finding.about(demand.problem, "rule", message, **{f"{kind}s": who})


def _bound_by(demand: Demand, rule: Rule) -> np.ndarray:
    return np.array(rule.members or range(len(demand.calendar.names(rule.kind))), int)


def _too_long(demand: Demand, kind: str, rules: list[Rule]) -> Iterator[tuple[int, str]]:
    """One meeting that is over a limit by itself."""
    problem, longest = demand.problem, np.zeros(len(demand.meets), int)
    np.maximum.at(longest, demand.event, demand.calendar.duration[demand.meeting])
    people = problem.teaching if kind == "teacher" else problem.enrolment
    for rule in rules:
        if rule.type in ("max_per_day", "max_in_a_row") and rule.value < longest.max(initial=0):
            bound, events = _bound_by(demand, rule), np.flatnonzero(longest > rule.value)
            for person, event in zip(*people[bound][:, events].nonzero(), strict=True):
                name, length = event_name(problem, events[event]), longest[events[event]]
                lasts = counted(length, "period")
                yield int(bound[person]), f"{name}, which lasts {lasts} and breaks {rule_row(rule)}"


def _too_much(demand: Demand, kind: str, rules: list[Rule]) -> Iterator[tuple[int, str]]:
    """More periods of class than the fullest days that the rules allow can hold."""
    rules = [rule for rule in rules if rule.type in _LIMITS]
    free, load = demand.free(kind), demand.load(kind)[0]
    if kind == "student":
        load = load * ~demand.calendar.excused
    # Those with too little time even without the rules have a finding already.
    suspect = load <= count_bits(free).sum(axis=1)
    own, short = (
        defaultdict(list),
        suspect & (load > _capacity(free, [(r, _bound_by(demand, r)) for r in rules])),
    )
    for rule in rules if short.any() else []:
        bound = _bound_by(demand, rule)
        for person in bound[short[bound]].tolist():
            own[person].append(rule)
    known: dict[tuple[object, ...], str] = {}
    for person, binding in own.items():
        if (key := (load[person], *free[person], *binding)) not in known:
            most, binding = _fewest_rules(free[[person]], binding, load[person])
            known[key] = (
                f"{demand.reasons.amount(load[person])}{demand.when}, but time for only {most:,} "
                f"under {listed(binding, rule_row)}"
            )
        yield person, known[key]


def _fewest_rules(free: np.ndarray, rules: list[Rule], load: int) -> tuple[int, list[Rule]]:
    """One person's capacity, and their rules without those that the proof does not need."""

    def capacity(kept: list[Rule]) -> int:
        return int(_capacity(free, [(rule, np.array([0])) for rule in kept])[0])

    for rule in rules:
        if capacity(others := [other for other in rules if other is not rule]) < load:
            rules = others
    return capacity(rules), rules


def _capacity(free: np.ndarray, rules: list[tuple[Rule, np.ndarray]]) -> np.ndarray:
    """[person] No fewer than the periods of class that fit. Each rule comes with its people."""
    daily, days = count_bits(free), np.full(len(free), free.shape[1])
    for rule, who in rules:
        if rule.type == "max_days":
            days[who] = np.minimum(days[who], rule.value)
        else:
            daily[who] = np.minimum(daily[who], _daily_limit(rule, free[who]))
    fullest = -np.sort(-daily, axis=1)
    return (fullest * (np.arange(free.shape[1]) < days[:, None])).sum(axis=1)


def _daily_limit(rule: Rule, free: np.ndarray) -> np.ndarray | int:
    if rule.type == "max_per_day":
        return rule.value
    if rule.type == "free_periods":
        among = count_bits(free & bits(rule.periods))
        return count_bits(free) - among + np.clip(len(set(rule.periods)) - rule.value, 0, among)
    # Taking each period that does not make too long a run fills a day as far as it can be filled.
    run, total = np.zeros_like(free), np.zeros_like(free)
    for period in range(int(free.max(initial=0)).bit_length()):
        run = (run + 1) * (free >> period & 1) * (run < rule.value)
        total += run > 0
    return total


def _too_little(demand: Demand, kind: str, rules: list[Rule]) -> Iterator[tuple[int, str]]:
    """Some class, but too little to fill one day to its minimum."""
    fewest, most = demand.load(kind)
    for rule in rules:
        needed = {"min_per_day": rule.value, "isolated": 2}.get(rule.type, 0)
        bound = _bound_by(demand, rule)
        for person in bound[(fewest[bound] > 0) & (most[bound] < needed)].tolist():
            amount = demand.reasons.amount(most[person])
            yield person, f"at most {amount}{demand.when}, too little for {rule_row(rule)}"
