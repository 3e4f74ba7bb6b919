"""Rules about people's days. A day is a bit mask of periods, so most take a few instructions."""

from islands.solvers.general.kernels import codes as c
from islands.solvers.general.kernels.linking import inline, routine
from islands.solvers.general.kernels.state import SOFT, STEPS, Search
from islands.solvers.general.kernels.trail import update
from islands.solvers.jit.bits import popcount

_BUSY = 2**c.STARTS_SHIFT - 1
_CLASHING = -(2**63)
_FROM_MASK = -1  # in place of a count of isolated classes
_ENTRIES_PER_STEP = 4


@inline
def _idle(busy: int, teachable: int) -> int:
    spread = busy | busy >> 1
    spread |= spread >> 2
    spread |= spread >> 4
    spread |= spread >> 8
    spread |= spread >> 16
    return popcount(spread & -busy & ~busy & teachable)  # -busy has no bit below the first class


@inline
def _isolated(word: int) -> int:
    """Runs of one class. Adding a start inside a run carries a bit out of that run's end."""
    busy = word & _BUSY
    followers = word >> c.STARTS_SHIFT & busy << 1
    return popcount(busy & ~(busy << 1)) - popcount(busy + followers & ~busy)


@inline
def _day_cost(
    search: Search, row: int, word: int, isolated: int, clashes: int, changes: int, rushed: int
) -> int:
    terms, busy, cost = search.diaries.terms, word & _BUSY, 0
    for term in range(search.diaries.first_term[row], search.diaries.first_term[row + 1]):
        kind, value = terms[term, c.KIND], terms[term, c.VALUE]
        if kind == c.IDLE:
            count = _idle(busy, terms[term, c.MASK]) - value
        elif kind == c.ISOLATED:
            count = _isolated(word) if isolated == _FROM_MASK else isolated
        elif kind == c.MOST_PERIODS:
            count = popcount(busy) - value
        elif kind == c.FEWEST_PERIODS:
            count = (value - popcount(busy)) * (busy != 0)
            if terms[term, c.COST] == c.BREACH:
                # Emptying a short day mends it too, so each step towards that must look like one.
                count = min(count, popcount(busy))
        elif kind == c.LONGEST_RUN:
            beyond = busy
            for _ in range(value):
                beyond &= beyond << 1
            count = popcount(beyond)
        elif kind == c.FREE_AMONG:
            count = value - popcount(terms[term, c.MASK] & ~busy)
        elif kind == c.USED_AMONG:
            count = popcount(terms[term, c.MASK] & busy)
        elif kind == c.SINGLE_CLASS:
            count = 1 if word > 0 and popcount(word >> c.STARTS_SHIFT) == 1 else 0
        elif kind == c.CLASHES:
            count = clashes
        else:
            count = changes - value if kind == c.BUILDING_CHANGES else rushed
        cost += max(0, count) * terms[term, c.COST]
    return cost


@routine
def scan_day(search: Search, diary: int, day: int) -> tuple[int, int]:
    """A day's word and cost from its classes, for when the busy periods do not tell enough."""
    diaries, classes, span = search.diaries, search.classes, search.times.span
    held, count, word, clashes = diaries.scratch, 0, 0, 0
    search.move.counts[STEPS] += 1
    for each in range(diaries.first_of_diary[diary], diaries.first_of_diary[diary + 1]):
        entry = diaries.of_diary[each]
        time = classes.time[diaries.entry_class[entry]]
        if not span[time, c.DAYS] >> day & diaries.active[entry]:
            continue
        index = count
        while index and span[classes.time[held[index - 1]], c.START] > span[time, c.START]:
            held[index] = held[index - 1]
            index -= 1
        held[index] = diaries.entry_class[entry]
        count += 1
        word |= search.times.facts[time, c.PERIODS]
    isolated = changes = rushed = left_at = 0
    last_building = -1
    for index in range(count):
        time = classes.time[held[index]]
        start, end = span[time, c.START], span[time, c.END]
        isolated += word & (1 << start - 1 | 1 << end) == 0
        for earlier in range(index):
            clashes += span[classes.time[held[earlier]], c.END] > start
        building = search.rooms.building[classes.room[held[index]]]
        if building >= 0:
            if last_building >= 0 and building != last_building:
                changes += 1
                rushed += 0 <= start - left_at < diaries.journey[last_building, building]
            last_building, left_at = building, end
    word |= _CLASHING if clashes else 0
    row = diaries.profile[diary] * (diaries.days + 1) + day
    return word, _day_cost(search, row, word, isolated, clashes, changes, rushed)


@inline
def week_share(search: Search, profile: int, day: int, word: int) -> int:
    """What a day adds to `Diaries.week`."""
    teachable = search.diaries.teachable[profile * search.diaries.days + day]
    return 8 * _idle(word & _BUSY, teachable) + (word != 0)


@inline
def week_cost(search: Search, profile: int, week: int) -> int:
    diaries, cost = search.diaries, 0
    row = profile * (diaries.days + 1) + diaries.days
    for term in range(diaries.first_term[row], diaries.first_term[row + 1]):
        count = week & 7 if diaries.terms[term, c.KIND] == c.MOST_DAYS else week >> 3
        cost += max(0, count - diaries.terms[term, c.VALUE]) * diaries.terms[term, c.COST]
    return cost


@inline
def diary_price(search: Search, diary: int, cost: int) -> float:
    """Also for a change in cost, whose points and breaches may differ in sign."""
    breaches = (cost + c.BREACH // 2) >> c.BREACH_BITS
    points = (cost - (breaches << c.BREACH_BITS)) * search.diaries.people[diary]
    return search.dials[SOFT] * points + search.penalties.diary[diary] * breaches


@inline
def diary_change(search: Search, diary: int, time: int, arrives: bool, write: bool) -> float:
    """What the price gains now that one of the diary's classes has come to a time, or left it."""
    diaries, profile = search.diaries, search.diaries.profile[diary]
    day, periods = search.times.facts[time, c.DAY], search.times.facts[time, c.PERIODS]
    cell, row = diary * diaries.days + day, profile * (diaries.days + 1)
    before = diaries.busy[cell]
    if before & (_CLASHING | (periods if arrives else 0)) | diaries.by_meeting[profile]:
        word, cost = scan_day(search, diary, day)
    else:
        word = before ^ periods
        cost = _day_cost(search, row + day, word, _FROM_MASK, 0, 0, 0)
    change = cost - diaries.cost[cell]
    if write:
        update(search, diaries.busy, cell, word)
        update(search, diaries.cost, cell, cost)
    if diaries.first_term[row + diaries.days] < diaries.first_term[row + diaries.days + 1]:
        week = diaries.week[diary] + week_share(search, profile, day, word)
        week -= week_share(search, profile, day, before)
        change += week_cost(search, profile, week) - week_cost(search, profile, diaries.week[diary])
        if write:
            update(search, diaries.week, diary, week)
    return diary_price(search, diary, change)


@routine
def diaries_change(search: Search, lesson: int, time: int, arrives: bool, write: bool) -> float:
    """The same for all of a class's diaries."""
    diaries, change = search.diaries, 0.0
    first, stop = diaries.first_entry[lesson], diaries.first_entry[lesson + 1]
    search.move.counts[STEPS] += 1 + (stop - first) // _ENTRIES_PER_STEP
    for entry in range(first, stop):
        if diaries.active[entry]:
            change += diary_change(search, diaries.entry_diary[entry], time, arrives, write)
    return change


@routine
def attendance_change(search: Search, entry: int, attends: bool) -> float:
    """Put a student in one class of a section, or take them out."""
    diaries = search.diaries
    update(search, diaries.active, entry, 1 if attends else 0)
    time = search.classes.time[diaries.entry_class[entry]]
    if time == c.UNPLACED:
        return 0.0
    return diary_change(search, diaries.entry_diary[entry], time, attends, True)


@routine
def whole_cost(search: Search, diary: int) -> int:
    diaries = search.diaries
    cost = week_cost(search, diaries.profile[diary], diaries.week[diary])
    for cell in range(diary * diaries.days, (diary + 1) * diaries.days):
        cost += diaries.cost[cell]
    return cost
