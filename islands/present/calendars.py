"""iCalendar files (RFC 5545), one for each teacher, room, student or event."""

import hashlib
import re
import secrets
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path

import numpy as np
from icalendar import Event, vText
from icalendar.parser import Contentline

from islands.checker.wording import listed, meeting_name
from islands.counting import counted
from islands.errors import InputError, did_you_mean
from islands.files import ensure_writable, writing
from islands.formats.text.decoding import Notify
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.present.display import Display, Kind, Owner
from islands.present.file_names import file_stems
from islands.present.recurrence import Recurrence, Series
from islands.present.term import Term
from islands.present.time_zone import define_zone

_OPEN_CALENDAR = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//timetable-islands//EN\r\n"
_OPEN_EVENT, _CLOSE_CALENDAR = b"BEGIN:VEVENT\r\n", b"END:VCALENDAR\r\n"
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f]")
_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)

Entries = dict[int, dict[int, bytes]]  # [meeting][which of its days] for those that have a date


class _Text(vText):
    """The library's own text turns a literal `\\N` into a line break, and keeps controls."""

    def to_ical(self) -> bytes:
        return _CONTROLS.sub("\ufffd", self).translate(_ESCAPES).encode(errors="replace")


def write_calendars(
    problem: Problem,
    timetable: Timetable,
    folder: Path,
    term: Term,
    kinds: Sequence[Kind] = (),
    only: Sequence[str] = (),
    notify: Notify = lambda _: None,
    name: str | None = None,
) -> list[Path]:
    """Write `teachers/NAME.ics` and so on, or a single calendar if `folder` ends in `.ics`.

    Calendars of different `name`s share no UID.
    """
    kinds = kinds or (("teacher", "room", "student", "event") if only else ("teacher", "room"))
    display = Display(problem, timetable)
    recurrence = Recurrence(display, term)
    paths: dict[Path, Owner] = {}
    for kind in kinds:
        weeks = display.owners(kind)
        for owner, stem in zip(weeks, file_stems([week.name for week in weeks]), strict=True):
            paths[folder / f"{kind}s" / f"{stem}.ics"] = owner
    chosen = _choose(paths, kinds, only)
    wanted = {meeting for owner in chosen.values() for meeting in owner.meetings}
    entries = _entries(recurrence, wanted)
    calendar = _calendar_maker(display, term, entries, name)
    if folder.suffix.lower() == ".ics" and not folder.is_dir():
        if len(chosen) > 1:
            raise InputError(
                f"{folder} can hold one calendar, not {len(chosen):,}. Name a folder, or choose "
                "one with --by and --only."
            )
        chosen = dict.fromkeys([folder], *chosen.values())
    _write_many(chosen, calendar)
    unowned = [] if only else sorted({*np.flatnonzero(timetable.placed).tolist()} - wanted)
    for remark in recurrence.remarks() + _left_out(display, entries, unowned, kinds):
        notify(remark)
    stale = sorted({old for kind in kinds for old in folder.glob(f"{kind}s/*.ics")} - paths.keys())
    if stale:
        notify(
            f"{folder} also holds {counted(len(stale), 'calendar')} for names that are not in this "
            f"timetable: {listed([str(path.relative_to(folder)) for path in stale])}."
        )
    return list(chosen)


def _write_many(chosen: dict[Path, Owner], calendar: Callable[[Owner], bytes]) -> None:
    """Each file appears whole. None is synced: for 30,000 students that would take minutes."""
    folders = {path.parent for path in chosen}
    for folder in folders:
        ensure_writable(folder)
    hidden = f".{secrets.token_hex(6)}.partial"
    try:
        for path, owner in chosen.items():
            with writing(path):
                temporary = path.with_name(hidden)
                temporary.write_bytes(calendar(owner))
                temporary.replace(path)
    finally:
        for folder in folders:
            (folder / hidden).unlink(missing_ok=True)


def _choose(
    paths: dict[Path, Owner], kinds: Sequence[Kind], only: Sequence[str]
) -> dict[Path, Owner]:
    names, sought = {owner.name for owner in paths.values()}, " or ".join(kinds)
    for name in only:
        if name not in names:
            raise InputError(f'--only: no {sought} is called "{name}".{did_you_mean(name, names)}')
    if not paths:
        raise InputError(f"There is no {sought} to write a calendar for. Choose another --by.")
    return {path: owner for path, owner in paths.items() if not only or owner.name in only}


def _entries(recurrence: Recurrence, meetings: Iterable[int]) -> Entries:
    """Each meeting is serialised once and in advance, however many calendars it is in."""
    display = recurrence.display
    now, series = datetime.now(UTC).replace(microsecond=0), cache(recurrence.series)
    entries: Entries = {}
    for meeting in sorted(meetings):
        time = display.times[meeting]
        each_day = [series(time, day) for day in time.days] if time else []
        entries[meeting] = {
            nth: _entry(display, meeting, dates, now) for nth, dates in enumerate(each_day) if dates
        }
    return entries


def _left_out(
    display: Display, entries: Entries, unowned: list[int], kinds: Sequence[Kind]
) -> list[str]:
    """Every meeting that a calendar lacks, by cause. None is left to an "and 7 more"."""
    problem, undated = display.problem, []
    for meeting, dated in entries.items():
        days = time.days if (time := display.times[meeting]) else ()
        if missed := [problem.week.days[day] for nth, day in enumerate(days) if nth not in dated]:
            undated.append(f"{meeting_name(problem, meeting)} on {'+'.join(missed)}")
    unplaced = np.flatnonzero(~display.timetable.placed).tolist()
    causes = {
        "no teaching day of the term falls in its weeks. Check the term's dates and holidays": (
            undated
        ),
        "it is unplaced": [meeting_name(problem, meeting) for meeting in unplaced],
        f"it has no {' or '.join(kinds)}. Add --by event to include it": [
            meeting_name(problem, meeting) for meeting in unowned
        ],
    }
    return [
        f"The calendars leave out {listed(names, most=len(names))}: "
        f"{'for each, ' if names[1:] else ''}{cause}."
        for cause, names in causes.items()
        if names
    ]


def _calendar_maker(
    display: Display, term: Term, entries: Entries, name: str | None
) -> Callable[[Owner], bytes]:
    zone = define_zone(term.zone, term.first, term.last)
    zone_text = _text_line("X-WR-TIMEZONE", term.zone.key) + zone.to_ical()

    def calendar(owner: Owner) -> bytes:
        whose = f"{owner.noun} {owner.name}" if display.numbered else owner.name
        title = _text_line("X-WR-CALNAME", f"{whose} ({name or display.problem.name})")
        parts = [_OPEN_CALENDAR, title, zone_text]
        for meeting in owner.meetings:
            row = display.rows[meeting]
            for nth, entry in entries[meeting].items():
                # The same after a re-plan, so that importing again moves a class and adds none.
                identity = term.first, owner.kind, owner.name, row.event, row.meeting + nth
                text = ascii((*identity, name) if name else identity)
                digest = hashlib.sha256(text.encode()).hexdigest()[:32]
                parts += [_OPEN_EVENT, f"UID:{digest}@islands\r\n".encode(), entry]
        return b"".join([*parts, _CLOSE_CALENDAR])

    return calendar


def _text_line(name: str, text: str) -> bytes:
    return Contentline(f"{name}:{_Text(text).to_ical().decode()}").to_ical() + b"\r\n"


def _entry(display: Display, meeting: int, dates: Series, now: datetime) -> bytes:
    """A VEVENT without its first line and UID. Local times and a zone survive a clock change."""
    event, row, name = Event(), display.rows[meeting], display.event_name(meeting)
    event["summary"] = _Text(name if row.name in ("", row.event) else f"{row.name} ({name})")
    if room := display.room_name(meeting):
        event["location"] = _Text(room)
    if row.teachers:
        event["description"] = _Text(f"Taught by {row.teachers}")
    event.add("dtstamp", now)
    # Calendar programs take an update only if this has grown.
    event.add("sequence", max(0, (now - _EPOCH) // timedelta(minutes=1)))
    event.add("dtstart", dates.start)
    event.add("dtend", dates.end)
    interval = {"interval": dates.interval} if dates.interval > 1 else {}
    event.add("rrule", {"freq": "weekly", "count": dates.length, **interval})
    for skipped in dates.skipped:
        event.add("exdate", skipped)
    return event.to_ical().removeprefix(_OPEN_EVENT)
