// One day of every room, teacher or group.

const MOST_ROWS = 2000;

const rowsOf = remembered((kind) =>
  kind === "student" ? ordered(kind).filter((student) => isGroup(student) && !isParent(student)) : ordered(kind),
);

const ROW_KINDS = ["room", "student", "teacher"].filter(
  (kind) => rowsOf(kind).length && (kind === "room" || rowsOf(kind).length <= MOST_ROWS),
);

// Rooms say little where most classes have none.
function rowKind() {
  const roomless = data.meeting.room.filter((room) => room === NO_ROOM).length;
  const kinds = ROW_KINDS.filter((kind) => kind !== "room" || 2 * roomless <= allMeetings.length);
  return chosen.rows ?? kinds[0] ?? "room";
}

function dayGrid(day, meetings) {
  const kind = rowKind();
  const noun = kind === "student" ? "group" : kind;
  const axis = axisFor([day], meetings);
  const today = new Set(meetings);
  const strip = (name, note, index, blocks) => {
    // Safari repeats no heading in print, so each row names the day too.
    const printed = element("span.printed", null, note && " · ", data.day.id[day]);
    return { kind, index, day, blocks, heading: [name, element("small", null, note, printed)] };
  };
  const strips = rowsOf(kind).map((index) => {
    const blocks = blocksOf(meetingsOf(kind, index).filter((meeting) => today.has(meeting)), axis);
    return strip(link(kind, index), kind === "room" && seatsOf(index), index, blocks);
  });
  // The rest take a row for each lane, so that a printed page can end between them.
  const inRows = new Set(strips.flatMap(({ blocks }) => blocks.map(({ meeting }) => meeting)));
  const rest = blocksOf(meetings.filter((meeting) => !inRows.has(meeting)), axis);
  for (const lane of rest.length ? range(laneCount(rest)) : []) {
    const blocks = rest.filter((block) => block.lane === lane).map((block) => ({ ...block, lanes: 1 }));
    strips.push(strip(data.limited ? "Others" : `No ${noun}`, "", NOWHERE, blocks));
  }
  return rowGrid(axis, capitalised(noun), strips);
}

function daySheet(day) {
  const meetings = meetingsOf("day", day).filter(isShown);
  const list = () => element("div.agenda", null, agenda(meetings, "day", day, closuresOf("day", day, day)));
  const grid = phone.matches ? list() : dayGrid(day, meetings);
  const facts = [counted(meetings.length, "meeting"), ...weekNotes()];
  return sheet("", dayName(day), facts, element("div.day", null, withLegend(grid)));
}

const sheetOf = (kind, index) => (kind === "day" ? daySheet(index) : weekSheet(kind, index));
