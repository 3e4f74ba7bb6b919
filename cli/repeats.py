"""Noticing an option that is given twice, in every command. The parser would keep only the last."""

from collections import Counter
from typing import Any

from typer.core import TyperGroup

from cli.messages import warn
from islands.errors import InputError

# Two of these are meant to be read together, and a result from only the last would mislead.
_FILES_TO_READ = "--from", "--sections"


class NoticingRepeats(TyperGroup):
    # Click's types are public in some releases of Typer, and private in others.
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        if command is not None:
            _notice_repeats(command, rest)
        return name, command, rest


def _notice_repeats(command: Any, arguments: list[str]) -> None:
    # Leniently: the command's own parsing reports what is wrong.
    context = command.context_class(command, resilient_parsing=True)
    values, rest, order = command.make_parser(context).parse_args(list(arguments))
    for option, count in Counter(order).items():
        if count == 1 or getattr(option, "is_flag", True):
            continue
        flag, value = option.opts[0], values[option.name]
        if option.multiple:
            keys = Counter(text.partition("=")[0].strip() for text in value)
            if flag == "--set" and (again := [key for key in keys if keys[key] > 1]):
                warn(f"--set gives {', '.join(again)} more than once. Only the last counts.")
        elif flag in _FILES_TO_READ:
            raise InputError(f"{flag} may be given only once, and is given {count} times.")
        else:
            warn(f"{flag} is given {count} times. Only the last counts: {value}")
    if isinstance(command, TyperGroup) and rest and rest[0] in command.commands:
        _notice_repeats(command.commands[rest[0]], rest[1:])
