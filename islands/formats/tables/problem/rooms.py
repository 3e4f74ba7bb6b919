"""The rooms that each event may use, their buildings, and the travel table."""

from typing import Any

import numpy as np

from islands.formats.tables.cells.findings import CellError, quoted
from islands.formats.tables.cells.lookalikes import check_names
from islands.formats.tables.cells.names import Names, indices, read_words
from islands.formats.tables.cells.schema import fold
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import whole_number
from islands.formats.tables.problem.catalogue import Catalogue
from islands.model.arrays import Flags
from islands.model.limits import LIMITS


def means_no_room(text: str, rooms: Names) -> bool:
    return text == "none" or (fold(text) in ("none", "noroom") and text not in rooms.index)


def read_room_lists(catalogue: Catalogue) -> dict[str, Flags]:
    events, rooms = catalogue.event_table, catalogue.rooms

    def parse(cell: str) -> bool:
        nones = [means_no_room(item, rooms) for item in rooms.split(cell)]
        if any(nones) and len(nones) > 1:
            raise CellError(f'{quoted(cell)} mixes "none" with rooms. Keep one or the other.')
        return any(nones)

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


def read_buildings(
    rooms: Table, travel: Table
) -> tuple[dict[str, Any], tuple[tuple[int, int, str], ...]]:
    """Fields of the problem's extras, and each journey with its place."""
    written = [name or None for name in rooms.text("building")]
    remedy = "Correct it, or put it in the building column of the rooms table."
    buildings = read_words("building", filter(None, written), remedy, rooms.whole)
    if len(travel):
        rooms.values("building")
        check_names(buildings, rooms, "building")
    periods = travel.values("periods", whole_number("periods", 0, LIMITS["periods"]))
    ends = zip(buildings.refer(travel, "from"), buildings.refer(travel, "to"), strict=True)
    matrix = np.zeros((len(buildings), len(buildings)), np.int32)
    records: dict[frozenset[int], int] = {}
    for record, (here, there) in enumerate(ends):
        if here is None or there is None or periods[record] is None:
            continue
        first = records.setdefault(frozenset((here, there)), record)
        if here == there and periods[record]:
            travel.mistake(record, "travel is between two different buildings. Delete the row.")
        elif periods[first] != periods[record]:
            travel.mistake(
                record,
                f"row {travel.rows[first]} gives another time for the same journey, and a row "
                "holds in both directions. Keep one.",
            )
        matrix[here, there] = matrix[there, here] = periods[record] or 0
    building = indices([buildings.find(name) if name else None for name in written])
    origins = tuple((min(ends), max(ends), travel.place_of(at)) for ends, at in records.items())
    return {"buildings": buildings.names, "building": building, "travel": matrix}, origins
