"""`islands options`, `move` and `lock`: adjusting a timetable by hand."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cli.check import TIMETABLE_HELP, load_problem
from cli.messages import complain, say, show, show_json, warn
from cli.options import (
    INFEASIBLE,
    ColumnOption,
    ConfigOption,
    IgnoreUnsupportedOption,
    JsonOption,
    ProblemArgument,
    SectionsOption,
    SetOption,
    StepsOption,
)
from islands.counting import counted
from islands.errors import InputError

if TYPE_CHECKING:
    from islands.editor.editor import Editor


class Part(StrEnum):
    time = "time"
    room = "room"
    both = "both"


TimetableArgument = Annotated[Path, typer.Argument(metavar="TIMETABLE", help=TIMETABLE_HELP)]
EventArgument = Annotated[str, typer.Argument(metavar="EVENT", help="An event's or class's id.")]
MeetingOption = Annotated[
    int | None, typer.Option("--meeting", metavar="N", help="Which, if the event has several.")
]
OutOption = Annotated[
    Path, typer.Option("--out", metavar="FILE", help="The new timetable. Only tables hold locks.")
]


def _text(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


def options(
    problem_path: ProblemArgument,
    timetable_path: TimetableArgument,
    event: EventArgument,
    number: MeetingOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    everything: Annotated[bool, typer.Option("--all", help="Do not shorten long lists.")] = False,
    as_json: JsonOption = False,
) -> None:
    """List every time that a meeting could take, best first, and what is in the way elsewhere."""
    from islands.editor.editor import Editor
    from islands.editor.listing import Listing

    problem = load_problem(problem_path, None, config, overrides, columns, ignore_unsupported)
    editor = Editor(problem, timetable_path, sections=sections, notify=say)
    listing = Listing(editor, editor.meeting(event, number))
    if as_json:
        show_json(listing.as_dict() | {"warnings": editor.warnings})
    else:
        show("\n".join(listing.lines(everything)))


def move(
    problem_path: ProblemArgument,
    timetable_path: TimetableArgument,
    event: EventArgument,
    out: OutOption,
    number: MeetingOption = None,
    day: Annotated[str | None, _text("D", 'A day, or an ITC-2019 class\'s: "Mon, Wed".')] = None,
    period: Annotated[str | None, _text("P", "The period in which it starts.")] = None,
    start: Annotated[str | None, _text("HH:MM", "When it starts, in place of a period.")] = None,
    weeks: Annotated[
        str | None, _text("W", "ITC-2019: its weeks, as `options` gives them.")
    ] = None,
    room: Annotated[str | None, _text("R", "By default, the best that is free.")] = None,
    repair: Annotated[
        bool, typer.Option("--repair", help="Move as few others as it can, to make room.")
    ] = False,
    time: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="For the solver, if --repair needs it.", show_default="10"
        ),
    ] = None,
    steps: StepsOption = None,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Move a meeting, and lock it there. Exits with 3 if that would break a hard rule."""
    from islands.checker.changes import compare
    from islands.editor.editor import Editor, RefusedError
    from islands.editor.saving import choose_form

    if (time or steps) and not repair:
        raise InputError("--time and --steps are for --repair. For a time of day, give --start.")
    problem = load_problem(problem_path, None, config, overrides, columns, ignore_unsupported)
    editor = Editor(problem, timetable_path, sections=sections, notify=say)
    choose_form(problem, out, [problem_path])
    meeting, before = editor.meeting(event, number), editor.timetable
    times = None
    if (day, period, start, weeks) != (None,) * 4:
        times = editor.times(meeting, day=day, period=period, start=start, weeks=weeks)
    elif room is None and before.placed[meeting]:
        raise InputError("Say where it is to go, with --day, --period, --start or --room.")
    wanted = meeting, times, None if room is None else editor.room(room)
    try:
        if repair:
            editor.accept(editor.repair(wanted, time=time, steps=steps))
        else:
            editor.move(*wanted)
    except RefusedError as refusal:
        complain(refusal)
        if not repair and refusal.reasons and all(each.meetings for each in refusal.reasons):
            say("--repair would try to move the others.")
        if as_json:
            reasons = [*map(str, refusal.reasons)] or [str(refusal)]
            show_json({"moved": False, "reasons": reasons})
        raise typer.Exit(INFEASIBLE) from None
    if before.held[meeting] and before != editor.timetable:
        say(f"{problem.label(meeting)} was locked, and is now locked in its new place.")
    files, comparison = _save(editor, out), compare(problem, before, editor.timetable)
    if as_json:
        show_json(
            {"moved": True, **comparison.as_dict(), "files": files, "warnings": editor.warnings}
        )
    else:
        show("\n".join(comparison.lines(everything=True, notices=False)))


def lock(
    problem_path: ProblemArgument,
    timetable_path: TimetableArgument,
    out: OutOption,
    event: Annotated[list[str] | None, _text("ID", "This event's meetings.")] = None,
    teacher: Annotated[list[str] | None, _text("NAME", "This teacher's.")] = None,
    group: Annotated[list[str] | None, _text("NAME", "This group's, or student's.")] = None,
    room: Annotated[list[str] | None, _text("R", "Those in this room.")] = None,
    day: Annotated[list[str] | None, _text("D", "Those on this day.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Every placed meeting.")] = False,
    part: Annotated[Part, typer.Option(help="What to lock of each.")] = Part.both,
    unlock: Annotated[bool, typer.Option("--unlock", help="Unlock them instead.")] = False,
    sections: SectionsOption = None,
    columns: ColumnOption = None,
    ignore_unsupported: IgnoreUnsupportedOption = False,
    config: ConfigOption = "default",
    overrides: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Lock many meetings at once, so that the solver leaves them where they are.

    An option may be repeated, for any of those names. Different options must all match.
    """
    from islands.editor.editor import Editor
    from islands.editor.saving import choose_form

    names = {"events": event, "teachers": teacher, "groups": group, "rooms": room, "days": day}
    if everything == any(names.values()):
        raise InputError(
            "Give either --all, or some of --event, --teacher, --group, --room, --day."
        )
    problem = load_problem(problem_path, None, config, overrides, columns, ignore_unsupported)
    editor = Editor(problem, timetable_path, sections=sections, notify=say)
    if choose_form(problem, out, [problem_path]) not in ("csv", "xlsx") and not unlock:
        raise InputError(f"{out} cannot hold locks. End it in .csv or .xlsx.")
    meetings = editor.select(**{kind: given or () for kind, given in names.items()})
    if not meetings:
        warn("no placed meeting matches.")
    edit = (editor.unlock if unlock else editor.lock)(meetings, part.value)
    files, locked = _save(editor, out), int(editor.timetable.held.astype(bool).sum())
    if as_json:
        counts = {"matched": len(meetings), "changed": len(edit.meetings), "locked": locked}
        show_json(counts | {"files": files})
    else:
        verb = "Unlocked" if unlock else "Locked"
        show(f"{verb} {counted(len(meetings), 'meeting')}. In all, {locked:,} now have a lock.")


def _save(editor: "Editor", out: Path) -> list[str]:
    saved = editor.save(out)
    for note in saved.notes:
        warn(note)
    kept = f", and kept the old one as {saved.copy}" if saved.copy else ""
    say(f"Wrote {' and '.join(map(str, saved.paths))}{kept}")
    return [*map(str, saved.paths)]
