"""The names of days: weekdays, the days of a cycle such as "Mon A", and dates."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta

from islands.formats.tables.cells.day_names import weekdays
from islands.formats.tables.cells.spelling import loosely, numbers_in, slip_for
from islands.model.limits import LIMITS
from islands.model.week import DAY_NAMES

RANGE_MARK = re.compile(
    r" *(?:[-–—~～〜]|\.\.+) *| +(?:(?i:to|through|thru|until|till|bis)|a|à|au|al|t/m) +"
)
EVERY_DAY = ("all", "everyday", "daily", "alldays", "allweek", "any", "anyday", "*")

_FULL_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ENGLISH = {"weds": "Wed"} | {
    f"{full}s"[:length]: short
    for full, short in zip(_FULL_NAMES, DAY_NAMES, strict=True)
    for length in range(2, len(full) + 2)
}
_SETS: dict[str, Sequence[str]] = dict.fromkeys(("weekday", "workday", "workingday"), DAY_NAMES[:5])
_SETS["weekend"] = DAY_NAMES[5:]
# As registrars write them: MWF, TTh, TR. A T is Thursday only after an earlier day.
_INITIALS = re.compile(r"(M)?(Tu|T(?!h))?(W)?(Th|R|T)?(F)?(Sa|S(?!u))?(Su|U|S)?", re.IGNORECASE)
_RANGE_INITIALS = {"m": "Mon", "w": "Wed", "r": "Thu", "f": "Fri"}
_JOINERS = re.compile(r" *[,/&+・、，] *| +(?:(?:and|und|et|y|e|en|и) +)?", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+|[0-9]+")
_WEEK_LABELS = ("odd", "even", *"abcde123456", "i", "ii")
_DATE_FORMS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y"),
    *("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y"),
)


def english(name: str) -> str | None:
    """The short name of an English day."""
    return _ENGLISH.get(loosely(name))


def english_days_in(name: str) -> list[str]:
    return [day for word in _WORD.findall(name[:200]) if len(word) > 2 and (day := english(word))]


def cycle_day(name: str) -> tuple[str, str] | None:
    """The weekday and the week's label in "Mon A", "Week 2 Monday" or "Tue1"."""
    words = [w for w in _WORD.findall(name[:200].casefold()) if w not in ("week", "wk", "w")]
    for day, label in (words, words[::-1]) if len(words) == 2 else ():
        if day in _ENGLISH and label in _WEEK_LABELS:
            return _ENGLISH[day], label
    return None


def dates_of(names: Sequence[str]) -> list[date] | None:
    """None unless every name is a date with its year, and they can be read in only one way."""
    words = [[word for word in _WORD.findall(name[:200]) if not english(word)] for name in names]
    readings = set()
    for form in _DATE_FORMS if {len(some) for some in words} == {3} else ():
        with suppress(ValueError):
            readings.add(tuple(datetime.strptime(" ".join(w), form).date() for w in words))
    return list(readings.pop()) if len(readings) == 1 else None


def weekday_of_each(names: Sequence[str]) -> list[str | None]:
    """[name] The English weekday that a day of a cycle, or a date, falls on."""
    if dates := dates_of(names):
        return [DAY_NAMES[day.weekday()] for day in dates]
    return [days[0] if len(days := english_days_in(name)) == 1 else None for name in names]


def day_key(name: str) -> str:
    return english(name) or " ".join(cycle_day(name) or ()) or loosely(name)


def english_days(text: str) -> list[str]:
    """The days of "Mon", "Mon-Fri", "M-F", "weekdays" or "MWF"; empty for anything else."""
    if day := english(text):
        return [day]
    if days := _SETS.get(loosely(text).replace(" ", "").removesuffix("s")):
        return list(days)
    if initials := _INITIALS.fullmatch(re.sub("[ /,]", "", text)):
        chosen = [day for day, initial in zip(DAY_NAMES, initials.groups(), strict=True) if initial]
        return chosen if chosen[1:] else []
    ends = [english(end) or _RANGE_INITIALS.get(end.casefold()) for end in RANGE_MARK.split(text)]
    if len(ends) != 2 or None in ends:
        return []
    first, last = (DAY_NAMES.index(end) for end in filter(None, ends))
    return [DAY_NAMES[(first + step) % 7] for step in range((last - first) % 7 + 1)]


def english_list(text: str) -> list[str]:
    """Like `english_days`, for a list of such, as in "Mon/Wed" or "Mon-Wed and Fri"."""
    if days := english_days(text):
        return days
    tight = RANGE_MARK.sub("-", text)
    lists = [english_days(item) for item in _JOINERS.split(tight) if item]
    return [day for some in lists for day in some] if all(lists) else []


def foreign_list(text: str) -> list[str]:
    """The days of "Lun, Mar, Mié"; empty unless they are weekdays in one language."""
    items = [item for item in _JOINERS.split(text[:200]) if item]
    plain = all(item.rstrip(".").replace("-", "").isalpha() for item in items)
    return items if 1 < len(items) <= len(DAY_NAMES) and plain and weekdays(items) else []


def long_range(text: str) -> list[str]:
    """The days of "Mon-Fri A", "Day 1 to Day 10" or a range of dates; empty for anything else."""
    text, most = text[:200], LIMITS["days"] + 1  # enough to be refused
    for mark in RANGE_MARK.finditer(text):
        first, last = text[: mark.start()], text[mark.end() :]
        if dates := dates_of([first, last]):
            count = min((dates[1] - dates[0]).days + 1, most)
            return [str(dates[0] + timedelta(step)) for step in range(count)]
        if (start := re.fullmatch(r"(\D*)([1-9][0-9]?)", first)) and not english_days_in(first):
            if end := re.fullmatch(rf"(?:{re.escape(start[1])})?([0-9]{{1,2}})", last, re.I):
                name = re.sub("(?i)(?<=day)s", "", start[1])
                return [f"{name}{n}" for n in range(int(start[2]), int(end[1]) + 1)][:most]
        elif days := _cycle_range(first, last):
            return days
    return []


def is_range(text: str) -> bool:
    """Such as "Lun-Vie", which does not say what the days between are called."""
    if re.fullmatch(r".*[0-9] +(to|-|–) +.*[0-9].*", text[:200]) and len(numbers_in(text)) > 3:
        return True
    ends = RANGE_MARK.split(text)
    if len(ends) != 2 or not all(end.rstrip(".").isalpha() for end in ends):
        return False
    return weekdays(ends) is not None or all(len(end) == 1 for end in ends)


def suggest_day(name: str, days: Sequence[str]) -> str:
    full = [full.title() for full in _FULL_NAMES if _ENGLISH[full] in days]
    return slip_for(name, [*days, *full])


def in_week_order(names: list[str]) -> list[str]:
    """Sorting the rows must not reorder the days, but a week may begin at the weekend."""
    if all(name.isascii() and name.isdigit() for name in names):
        return sorted(names, key=lambda name: name.zfill(20))
    if not set(names) <= set(DAY_NAMES):
        return names
    start = DAY_NAMES.index(names[0])
    rotated = sorted(names, key=lambda name: (DAY_NAMES.index(name) - start) % 7)
    if names == rotated and names[0] in ("Sat", "Sun"):
        return names
    return sorted(names, key=DAY_NAMES.index)


def in_time_order(names: list[str]) -> list[str]:
    """Dates, the days of a cycle and numbered days are sorted. Others stay as they are."""
    if dates := dates_of(names):
        return [name for _, name in sorted(zip(dates, names, strict=True))]
    cycle = {name: day for name in names if (day := cycle_day(name))}
    if names and len(cycle) == len(names):
        week = in_week_order(list(dict.fromkeys(day for day, _ in cycle.values())))
        return sorted(
            names, key=lambda n: (_WEEK_LABELS.index(cycle[n][1]), week.index(cycle[n][0]))
        )
    if len({re.sub("[0-9]{1,9}", "0", name, count=1) for name in names}) == 1 and names[1:]:
        return sorted(names, key=lambda name: int(numbers_in(name)[0][:9]))
    return names


def _cycle_range(first: str, last: str) -> list[str]:
    """The label may stand at either end or at both: "Week A Mon-Fri", "Mon A to Fri A"."""
    ends = [(end, cycle_day(end)) for end in (first, last)]
    labelled = [(end, day) for end, day in ends if day]
    days = [day[0] if day else english(end) for end, day in ends]
    if None in days or len({day[1] for _, day in labelled}) != 1:
        return []
    pattern, (own, _) = labelled[0]
    return [
        _WORD.sub(lambda word: day if english(word[0]) == own else word[0], pattern)  # noqa: B023
        for day in english_days(f"{days[0]}-{days[1]}")
    ]
