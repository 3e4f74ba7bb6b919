"""The columns of the events table that tie an event to others: `tags`, `with` and `also`.

Tables from before these had a meaning may use the headings for notes, so such a column is left
unread, with a warning, unless its contents bear it out.
"""

from itertools import chain

import numpy as np

from islands.formats.tables.cells.findings import quoted
from islands.formats.tables.cells.lookalikes import check_names
from islands.formats.tables.cells.names import Names, indices, read_words
from islands.formats.tables.cells.table import Table
from islands.formats.tables.cells.values import split_list
from islands.model.arrays import NOWHERE, Flags, Integers


def read_tags(events: Table, rules: Table) -> tuple[Names, Flags]:
    """Their names, and [event, tag]. There are none unless both tables use them."""
    on_events, on_rules = any(events.text("tags")), any(rules.text("tags"))
    if on_events != on_rules:
        table, others = (events, "rule") if on_events else (rules, "event")
        _leave_unread(table, "tags", f"no {others} has a tag", is_doubt=on_rules)
    lists = events.values("tags", split_list) if on_events and on_rules else []
    remedy = "Correct it, or give it to an event in the tags column of the events table."
    tags = read_words("tag", chain.from_iterable(filter(None, lists)), remedy, events.whole)
    check_names(tags, events, "tags")
    tagged = np.zeros((len(events), len(tags)), bool)
    for event, names in enumerate(lists):
        tagged[event, indices([tags.find(name) for name in names or ()])] = True
    return tags, tagged


def read_companions(table: Table, events: Names, section_of: Integers) -> Integers | None:
    """[event] The one that its students must attend too, or NOWHERE."""
    written = set(table.text("with")) - {""}
    if not written:
        return None
    if not any(table.text("section_of")):
        _leave_unread(table, "with", "it is for sections, and there are none", is_doubt=True)
        return None
    for record, cell in enumerate(table.text("with")):
        if cell and events.split(cell)[1:]:
            message = f"{quoted(cell)} is several events, and a section goes with only one."
            table.mistake(record, f"{message} Name one.", column="with")
            return None
    companions = indices(events.refer(table, "with"))
    for event in np.flatnonzero(companions != NOWHERE).tolist():
        if not table.text("section_of")[event]:
            message = 'only a section can go "with" another event. Give it a section_of, or for '
            table.mistake(event, f"{message}one time use a same_time rule.", column="with")
        elif section_of[event] == section_of[companions[event]] != NOWHERE:
            message = 'it goes "with" one of its own alternatives, and nobody takes both.'
            table.mistake(event, f"{message} Name a section of another course.", column="with")
    return companions


def read_other_codes(table: Table, taken: Names) -> dict[str, str]:
    """The event that each further identifier stands for. `taken` are the events' and courses'."""
    codes: dict[str, str] = {}
    for record, (event, cell) in enumerate(
        zip(table.text("event"), table.text("also"), strict=True)
    ):
        for code in split_list(cell) if cell else ():
            if code != event and (code in taken.index or codes.setdefault(code, event) != event):
                message = f'{quoted(code)} under "also" is not read, since another row has it.'
                table.doubt(record, f"{message} If they are one class, keep only one row.")
    return codes


def _leave_unread(table: Table, column: str, reason: str, is_doubt: bool) -> None:
    heading = table.headings[column]
    table.findings.skip("column", table.place, heading)
    report = table.doubt if is_doubt else table.warn
    report(None, f"the column {quoted(heading)} is not read, since {reason}.")
