// The panel beside the timetable while nothing is picked: what is unplaced, and locks for many at once.

const [TIME, ROOM, BOTH] = [1, 2, 3]; // the parts of a lock
const LOCK_PARTS = [[BOTH, "Times and rooms"], [TIME, "Times only"], [ROOM, "Rooms only"]];
let lockPart = BOTH;

function drawPanel() {
  refill(panel, picked ? pickedPanel() : idlePanel());
  markTabStops();
}

// A line of the panel that does something when clicked.
const choice = (key, onclick, title, note, cost) =>
  button([element("span", null, element("bdi", null, title), note && element("small", null, note)), cost !== undefined && costBadge(cost)], onclick, {
    class: "choice",
    "data-key": key,
  });

function idlePanel() {
  const unplaced = allMeetings.filter((meeting) => !isPlaced(meeting));
  const entry = (meeting) => choice(`unplaced ${meeting}`, () => pickAndShow(meeting), meetingName(meeting), titleOf(data.meeting.event[meeting]));
  const how = phone.matches ? "Tap one to see where it can go." : "Click one to see where it can go. Drag it to move it, or onto another to swap them.";
  return [
    section(`Pick a ${data.onClock ? "class" : "meeting"}`, how),
    unplaced.length && section(`Unplaced (${digits(unplaced.length)})`, "", paged(element("div.unplaced"), unplaced, entry, 8)),
    missingSections(),
    lockSection(),
    !phone.matches && keyHelp(),
  ];
}

function lockSection() {
  const { kind, index } = route();
  const query = search.value.trim();
  const sets = [
    index >= 0 && [kind === "day" ? dayName(index) : nameOf(kind, index), meetingsOf(kind, index)],
    query && [`${TABS.event} with “${query}”`, matching("event", query).flatMap((event) => meetingsOf("event", event))],
    ["Everything", allMeetings],
  ];
  const row = ([name, all], n) => {
    const meetings = all.filter(isPlaced);
    const locked = meetings.filter((meeting) => data.meeting.lock[meeting]).length;
    const act = (text, lock) => button(text, () => setLock(meetings, lockPart, lock), { "data-key": `${text} ${n}`, "aria-label": `${text} ${name}` });
    const about = element("span", null, element("bdi", null, name), element("small", null, `${digits(locked)} of ${digits(meetings.length)} locked`));
    return meetings.length && element("div.row", null, about, act("Lock", true), act("Unlock", false));
  };
  const parts = select({ id: "lock-part", "aria-label": "What to lock" }, lockPart, LOCK_PARTS, (part) => (lockPart = part));
  return section("Locks", "The solver leaves locked meetings alone. Whatever you move is locked.", parts, sets.filter(Boolean).map(row));
}

function keyHelp() {
  const keys = [["Enter", "pick, or move there"], ["Arrows", "go from place to place"], ["L", "lock or unlock"], ["Esc", "let go"], ["Ctrl+Z, Y, S", "undo, redo, save"]];
  const lines = keys.map(([key, text]) => element("p.facts", null, element("kbd", null, key), ` ${text}`));
  return element("details", null, element("summary", null, "Keyboard"), lines);
}
