"""The rooms that each event may use."""

import re

import numpy as np

from islands.formats.tables.cells.findings import CellError, quoted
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

    def parse(cell: str) -> bool:
        nones = [means_no_room(item, rooms) for item in rooms.split(cell)]
        if any(nones) and len(nones) > 1:
            raise CellError(f'{quoted(cell)} mixes "none" with rooms. Keep one or the other.')
        return any(nones)

    def doubt_of(cell: str) -> str:
        items = rooms.split(cell)
        if all(means_no_room(item, rooms) for item in items) and has_unread_sign(cell):
            return f'took {quoted(cell)} to mean "none".'
        if any(_BOTH.search(item) and rooms.split(item) != [item] for item in split_list(cell)):
            message = f"{quoted(cell)} is read as a choice: a meeting takes only one room."
            return f'{message} For two at once, add an event, and a "same_time" rule.'
        return ""

    events.query("rooms", doubt_of)
    says_none = events.values("rooms", parse)
    roomless = np.array([bool(none) for none in says_none], bool)
    listing = [event for event, none in enumerate(says_none) if none is False]
    listed = np.zeros((len(events), len(rooms)), bool)
    for event, some in zip(listing, rooms.refer_each(events.select(listing), "rooms"), strict=True):
        listed[event, some] = True
    for event in np.flatnonzero(roomless & catalogue.fields["needs"].any(axis=1)).tolist():
        events.warn(event, 'its rooms are "none", so its features count for nothing.')
    table = catalogue.room_table
    if table.whole and not len(table) and not (len(events) and roomless.all()):
        table.mistake(None, "it lists no rooms. Add a row for each.")
    return {"roomless": roomless, "listed_rooms": listed}
