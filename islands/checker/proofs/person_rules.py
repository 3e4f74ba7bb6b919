"""Hard rules about teachers and students that leave too little time for their classes."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from islands.checker.proofs.demand import Demand
from islands.checker.proofs.finding import Finding
from islands.checker.rows import closure_rows, rule_row
from islands.checker.wording import event_name, listed, named, names_of
from islands.counting import counted
from islands.model.rules import Rule
from islands.model.week import Week

_LIMITS = ("max_per_day", "max_in_a_row", "max_span", "free_periods", "max_days")

Fault = tuple[int, str, tuple[Rule, ...]]  # a person, what they have, and the rules at fault


def impossible_person_rules(demand: Demand) -> Iterator[Finding]:
    for kind in "teacher", "student":
        # These proofs count all of a person's classes, so are not about a rule that counts fewer.
        rules = [rule for rule in demand.problem.rules if rule.kind == kind and rule.weight is None]
        rules = [rule for rule in rules if not (rule.tags or rule.slots or rule.allowance)]
        if not rules:
            continue
        faults = defaultdict(list)
        for proof in _too_long, _too_much, _too_little:
            for person, words, broken in proof(demand, kind, rules):
                faults[words, *map(rule_row, broken)].append(person)
        for (words, *rows), who in faults.items():
            subject = named(kind.capitalize(), names_of(demand.problem, kind), who)
            message = f"{subject} {'has' if len(who) == 1 else 'each have'} {words}."
            rows += closure_rows(demand.problem, kind, who, demand.weeks)
            yield Finding.about(demand.problem, "rule", message, rows, **{f"{kind}s": who})


def _bound_by(demand: Demand, rule: Rule) -> np.ndarray:
    return np.array(rule.members or range(len(names_of(demand.problem, rule.kind))), int)


def _too_long(demand: Demand, kind: str, rules: list[Rule]) -> Iterator[Fault]:
    """One meeting that is over a limit by itself."""
    problem, longest = demand.problem, np.zeros(len(demand.meets), int)
    np.maximum.at(longest, demand.event, demand.openings.duration[demand.meeting])
    people = problem.teaching if kind == "teacher" else problem.enrolment
    for rule in rules:
        if rule.type in ("max_per_day", "max_in_a_row", "max_span") and rule.value < longest.max(
            initial=0
        ):
            bound, events = _bound_by(demand, rule), np.flatnonzero(longest > rule.value)
            for person, event in zip(*people[bound][:, events].nonzero(), strict=True):
                name, length = event_name(problem, events[event]), longest[events[event]]
                lasts = counted(length, "period")
                yield (
                    int(bound[person]),
                    f"{name}, which lasts {lasts} and breaks {rule_row(rule)}",
                    (rule,),
                )


def _too_much(demand: Demand, kind: str, rules: list[Rule]) -> Iterator[Fault]:
    """More periods of class than the fullest days that the rules allow can hold."""
    rules = [rule for rule in rules if rule.type in _LIMITS]
    free, load = demand.free(kind), demand.load(kind)[0]
    if kind == "student":
        load = load * ~demand.openings.excused
    # Those with too little time even without the rules have a finding already.
    doubtful = load <= free.sum(axis=1)
    own, short = (
        defaultdict(list),
        doubtful
        & (load > _capacity(demand.problem.week, free, [(r, _bound_by(demand, r)) for r in rules])),
    )
    for rule in rules if short.any() else []:
        bound = _bound_by(demand, rule)
        for person in bound[short[bound]].tolist():
            own[person].append(rule)
    known: dict[tuple[object, ...], tuple[str, tuple[Rule, ...]]] = {}
    for person, binding in own.items():
        if (key := (load[person], free[person].tobytes(), *binding)) not in known:
            most, binding = _fewest_rules(
                demand.problem.week, free[[person]], binding, load[person]
            )
            amount = f"{demand.openings.amount(load[person])}{demand.when}"
            words = f"{amount}, but time for only {most:,} under {listed(binding, rule_row)}"
            known[key] = words, tuple(binding)
        yield person, *known[key]


def _fewest_rules(
    week: Week, free: np.ndarray, rules: list[Rule], load: int
) -> tuple[int, list[Rule]]:
    """One person's capacity, and their rules without those that the proof does not need."""

    def capacity(kept: list[Rule]) -> int:
        return int(_capacity(week, free, [(rule, np.array([0])) for rule in kept])[0])

    for rule in rules:
        if capacity(others := [other for other in rules if other is not rule]) < load:
            rules = others
    return capacity(rules), rules


def _capacity(week: Week, free: np.ndarray, rules: list[tuple[Rule, np.ndarray]]) -> np.ndarray:
    """[person] No fewer than the periods of class that fit. Each rule comes with its people."""
    daily, days = _by_day(week, free), np.full(len(free), len(week.days))
    for rule, who in rules:
        if rule.type == "max_days":
            days[who] = np.minimum(days[who], rule.value)
        else:
            daily[who] = np.minimum(daily[who], _daily_limit(week, rule, free[who]))
    fullest = -np.sort(-daily, axis=1)
    return (fullest * (np.arange(len(week.days)) < days[:, None])).sum(axis=1)


def _by_day(week: Week, periods: np.ndarray) -> np.ndarray:
    """[person, day] How many, from [person, slot]."""
    mornings = np.searchsorted(week.day, np.arange(len(week.days)))
    return np.add.reduceat(periods, mornings, axis=1, dtype=np.int64)


def _daily_limit(week: Week, rule: Rule, free: np.ndarray) -> np.ndarray | int:
    if rule.type in ("max_per_day", "max_span"):
        return rule.value
    if rule.type == "free_periods":
        among = _by_day(week, free & np.isin(week.number, rule.periods))
        return _by_day(week, free) - among + np.clip(len(set(rule.periods)) - rule.value, 0, among)
    # Taking each period that does not make too long a run fills a day as far as it can be filled.
    run, taken = np.zeros(len(free), int), np.zeros_like(free)
    follows = (np.diff(week.number, prepend=0) == 1) & ~np.roll(week.last, 1)
    for slot in range(week.slots):
        run *= follows[slot]
        run = (run + 1) * free[:, slot] * (run < rule.value)
        taken[:, slot] = run > 0
    return _by_day(week, taken)


def _too_little(demand: Demand, kind: str, rules: list[Rule]) -> Iterator[Fault]:
    """Some class, but too little to fill one day to its minimum."""
    fewest, most = demand.load(kind)
    for rule in rules:
        needed = {"min_per_day": rule.value, "min_days": rule.value, "isolated": 2}.get(
            rule.type, 0
        )
        bound = _bound_by(demand, rule)
        for person in bound[(fewest[bound] > 0) & (most[bound] < needed)].tolist():
            amount = demand.openings.amount(most[person])
            yield person, f"at most {amount}{demand.when}, too little for {rule_row(rule)}", (rule,)
