"""Week grids in a workbook, one to a printed page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from openpyxl.worksheet.pagebreak import Break

from islands.checker.wording import listed
from islands.formats.tables.timetable.meeting_times import MeetingTime, clock
from islands.model.arrays import row as columns_of
from islands.present.display import Display, Owner, weeks_phrase
from islands.present.sheet import Sheet

DAY_WIDTH, LABEL_WIDTH = 28, 13  # characters
HALF_WIDTH = 18  # of a day that is split in two, for classes side by side


class _Class(NamedTuple):
    start: int  # on the day's axis: see `Display.span`
    weeks: tuple[int, ...]
    end: int
    meeting: int
    time: MeetingTime


class _Block(NamedTuple):
    """A merged cell."""

    day: int  # among those shown
    half: int | None  # None for the whole width of the day
    start: int
    end: int
    lines: list[str]


class Grids:
    def __init__(self, display: Display) -> None:
        self.display = display
        starts = defaultdict(set)
        for period in display.problem.week.periods:
            starts[period.number].add(period.start)
        # [period number] when it starts, if that is the same every day
        self.usual_start = {n: own.pop() if len(own) == 1 else None for n, own in starts.items()}

    def write(self, sheet: Sheet, owners: Sequence[Owner]) -> None:
        weeks = [list(self._blocks(owner)) for owner in owners]
        columns = 2 if any(block.half for blocks in weeks for block in blocks) else 1  # to a day
        days = [self.display.problem.week.days[day] for day in self.display.days]
        width = HALF_WIDTH if columns == 2 else DAY_WIDTH
        sheet.set_widths([LABEL_WIDTH] + [width] * columns * len(days))
        sheet.sheet.sheet_view.showGridLines = False
        headings = [name for day in days for name in (day, None)[:columns]]
        usual = self.display.usual_weeks
        note = (
            []
            if usual.text == "all"
            else [f"Unless marked, classes meet in {weeks_phrase(usual)}."]
        )
        for owner, blocks in zip(owners, weeks, strict=True):
            sheet.add([f"{owner.noun} {owner.name}"], "title")
            sheet.add(["Time" if self.display.on_clock else "Period", *headings], "heading")
            for day in range(len(days)):
                sheet.merge(sheet.length, 2 + day * columns, 1, columns)
            self._write_week(sheet, blocks, columns, width)
            sheet.add(note)
            sheet.sheet.row_breaks.append(Break(sheet.length))

    def _write_week(self, sheet: Sheet, blocks: list[_Block], columns: int, width: int) -> None:
        labels, days = self._row_labels(blocks), len(self.display.days)
        free = ["free"] if columns == 1 else ["free left", "free right"]
        values = [[label, *[None] * columns * days] for label in labels.values()]
        styles = [["heading", *free * days] for _ in labels]
        heights = [1.0 if self.display.on_clock else 2.0] * len(labels)
        for block in sorted(blocks, key=lambda block: block.end - block.start):
            rows = [row for row, start in enumerate(labels) if block.start <= start < block.end]
            column = 1 + block.day * columns + (block.half or 0)
            across = columns if block.half is None else 1
            values[rows[0]][column] = "\n".join(block.lines)
            needed = sum(ceil(len(line) / (width * across)) for line in block.lines)
            short = max(0, needed - sum(heights[row] for row in rows))
            for row in rows:
                styles[row][column : column + across] = ["class"] * across
                heights[row] += short / len(rows)
            sheet.merge(sheet.length + 1 + rows[0], 1 + column, len(rows), across)
        for cells, style, height in zip(values, styles, heights, strict=True):
            sheet.add(cells, style, height)

    def _row_labels(self, blocks: list[_Block]) -> dict[int, str | int]:
        """By where each row starts. A clock has a row between each two times that matter."""
        if self.display.on_clock:
            times = sorted({time for block in blocks for time in (block.start, block.end)})
            return {start: f"{clock(start)}–{clock(end)}" for start, end in pairwise(times)}
        return {
            number: number if start is None else f"{number}  ({clock(start)})"
            for number, start in sorted(self.usual_start.items())
        }

    def _blocks(self, owner: Owner) -> Iterator[_Block]:
        """Two classes at once sit side by side. More than two are listed in one cell."""
        display, classes = self.display, []
        for meeting in owner.meetings:
            if time := display.times[meeting]:
                start, end = display.span(time)
                classes.append(_Class(start, time.weeks.listed, end, meeting, time))
        classes.sort(key=lambda held: held[:4])
        for column, day in enumerate(display.days):
            for lanes in _overlapping([held for held in classes if day in held.time.days]):
                if len(lanes) > 2:
                    crowd = sorted((held for lane in lanes for held in lane), key=classes.index)
                    lines = [line for held in crowd for line in self._lines(owner, held, True)]
                    yield _Block(column, None, crowd[0].start, max(h.end for h in crowd), lines)
                    continue
                for number, lane in enumerate(lanes):
                    half = number if len(lanes) == 2 else None
                    for held in lane:
                        yield _Block(column, half, held.start, held.end, self._lines(owner, held))

    def _lines(self, owner: Owner, held: _Class, in_crowd: bool = False) -> list[str]:
        display, time = self.display, held.time
        row, when = display.rows[held.meeting], None
        if display.on_clock or in_crowd:
            periods = f"period {held.start}" + f"–{held.end - 1}" * (len(time.slots) > 1)
            when = "–".join(filter(None, (row.start, row.end))) if row.start else periods
        elif time.start != self.usual_start[held.start]:
            when = row.start
        names = [display.audience.names[group] for group in self._groups(owner, held.meeting)]
        details = (
            when,
            None if owner.kind == "room" else display.room_name(held.meeting) or "no room",
            None if owner.kind == "teacher" else row.teachers,
            listed(names),
            None if time.weeks == display.usual_weeks else weeks_phrase(time.weeks),
        )
        title = f"{display.event_name(held.meeting)} {row.name}".rstrip()
        return [*filter(None, (title, " · ".join(filter(None, details))))]

    def _groups(self, owner: Owner, meeting: int) -> list[int]:
        """In a group's own week: its subgroups that attend, unless they all do."""
        display, event = self.display, self.display.problem.event_of[meeting]
        if owner.kind != "student":
            return display.groups_at[event]
        own, index_of = display.audience.students[owner.number], display.audience.index_of
        if len(own) == 1:
            return []
        present = [student for student in own if event in columns_of(display.attendance, student)]
        return [] if len(present) == len(own) else [index_of[s] for s in present if s in index_of]


def _overlapping(classes: list[_Class]) -> Iterator[list[list[_Class]]]:
    """Each run of classes that overlap one another, dealt into as few lanes as will hold it."""
    lanes: list[list[_Class]] = []
    for held in classes:
        free = [lane for lane in lanes if lane[-1].end <= held.start]
        if lanes and len(free) == len(lanes):
            yield lanes
            lanes, free = [], []
        if free:
            free[0].append(held)
        else:
            lanes.append([held])
    if lanes:
        yield lanes
