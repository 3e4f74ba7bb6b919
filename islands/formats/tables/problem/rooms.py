"""The rooms that each event may use."""

import re
from dataclasses import replace
from functools import cache

import numpy as np

from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.schema import fold
from islands.formats.tables.cells.spelling import has_unread_sign
from islands.formats.tables.cells.values import split_list
from islands.formats.tables.problem.catalogue import Catalogue
from islands.model.arrays import Flags

_BOTH = re.compile("&| and ")


def means_no_room(text: str, rooms: Names) -> bool:
    return text == "none" or (fold(text) in ("none", "noroom") and text not in rooms.index)


def read_room_lists(catalogue: Catalogue) -> dict[str, Flags]:
    events, rooms = catalogue.event_table, catalogue.rooms

    def others(cell: str) -> str:
        """The cell without its "none"."""
        items = rooms.split(cell) if cell else []
        kept = [item for item in items if not means_no_room(item, rooms)]
        return cell if kept == items else "|".join(kept)

    def doubt_of(cell: str) -> str:
        items = rooms.split(cell)
        if odd := [item for item in items if means_no_room(item, rooms) and has_unread_sign(item)]:
            return f'took {quoted(odd[0])} to mean "none".'
        if any(_BOTH.search(item) and rooms.split(item) != [item] for item in split_list(cell)):
            message = f"{quoted(cell)} is read as a choice: a meeting takes only one room."
            return f'{message} For two at once, add an event, and a "same_time" rule.'
        return ""

    events.query("rooms", doubt_of)
    written = events.text("rooms")
    named = list(map(cache(others), written))
    says_none = np.array([cell != rest for cell, rest in zip(written, named, strict=True)], bool)
    roomless = says_none & np.array([not rest for rest in named], bool)
    listed = np.zeros((len(events), len(rooms)), bool)
    lists = rooms.refer_each(replace(events, columns={"rooms": named}), "rooms")
    for event, some in enumerate(lists):
        if some:
            listed[event, some] = True
    for event in np.flatnonzero(roomless & catalogue.fields["needs"].any(axis=1)).tolist():
        events.warn(event, 'its rooms are "none", so its features count for nothing.')
    table = catalogue.room_table
    if table.whole and not len(table) and not (len(events) and roomless.all()):
        table.mistake(None, "it lists no rooms. Add a row for each.")
    return {"roomless": roomless, "listed_rooms": listed, "room_optional": says_none & ~roomless}
