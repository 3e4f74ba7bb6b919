"""The wishes that a timetable does not meet, by rule and by who suffers them."""

from typing import Any

import numpy as np

from islands.check import soft
from islands.check.attendance import held
from islands.check.verdict import Verdict
from islands.present.display import Display


def wish_data(display: Display, verdict: Verdict) -> dict[str, Any]:
    problem, timetable, index_of = display.problem, display.timetable, display.audience.index_of
    items, rules = [], sorted(verdict.soft_rules, key=lambda rule: -rule[2] * rule[3])
    load = problem.enrolment @ held(problem, timetable)
    breaches = soft.student_breaches(problem.week, load)._asdict()
    breaches["same_day"] = problem.enrolment @ soft.repeats(problem, timetable)
    for rule, (key, _, _, weight) in enumerate(rules):
        for student in filter(index_of.__contains__, np.flatnonzero(breaches[key]).tolist()):
            count = int(breaches[key][student])
            points = count * weight * int(problem.group_size[student])
            items.append((rule, 0, index_of[student], count, points))
    items.sort(key=lambda item: -item[-1])
    columns = "rule", "kind", "index", "breaches", "points"
    return {
        "soft": verdict.score.soft,
        "note": "Each breach counts once for each person who suffers it.",
        "rules": [{"text": text, "breaches": n, "points": n * w} for _, text, n, w in rules],
        "kinds": ["student"],
        "sentences": {},
        **{column: [item[n] for item in items] for n, column in enumerate(columns)},
    }
