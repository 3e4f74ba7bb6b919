// The panel while a meeting is picked: its lock and room, its best times, and what is in the way.

const rulesText = (rules) => rules.map(([text, cost]) => `${text}\u00a0${signed(cost)}`).join("\n");

function pickedPanel() {
  const { meeting, options, previous } = picked;
  const [event, time, room] = ["event", "time", "room"].map((column) => data.meeting[column][meeting]);
  const heading = element("h2", { dir: "auto" }, nameOf("event", event));
  const number = data.meeting.number[meeting];
  const faults = data.violations.filter(([meetings]) => meetings.includes(meeting));
  const maySwap = previous !== undefined && isPlaced(previous) && isPlaced(meeting);
  const hasMap = options && (phone.matches || !view.querySelector(".grid") || route().kind === "day");
  const explained = element("div", { id: "detail", tabindex: "-1" }, detail());
  return [
    element("div.row.top", null, heading, button("Done", letGo, { id: "done", title: "Let go (Esc)" })),
    element("p.facts", null, joined([titleOf(event), number && `meeting ${number}`, counted(data.event.people[event], "student")].filter(Boolean), " · ")),
    element("p", { id: "now" }, isPlaced(meeting) ? placeText(time, room) : "Unplaced"),
    faults.slice(0, 3).map(([, message]) => element("p.warning", null, message)),
    hasMap && [optionMap(), explained],
    isPlaced(meeting) && lockButtons(meeting),
    options && [isPlaced(meeting) && roomMenu(), otherSections(event)],
    maySwap && choice("swap", () => swapWith(previous), `Swap with ${meetingName(previous)}`),
    !hasMap && explained,
    options ? bestTimes(options) : element("p.facts", null, "Finding where it can go…"),
    section("See the week of", "", element("div.chips", null, weeksAround(meeting).map((whose) => link(...whose)))),
  ];
}

function lockButtons(meeting) {
  const lock = data.meeting.lock[meeting] ?? 0;
  const box = (part, text) => {
    const onchange = ({ target }) => setLock([meeting], part, target.checked);
    return element("label", null, element("input", { type: "checkbox", id: `lock-${part}`, checked: lock & part && "checked", onchange }), text);
  };
  const unplace = button("Unplace", () => edit("unplace", { meeting }), { title: "Take it out of the timetable, to place it later" });
  return element("div.row", null, element("span.boxes", null, box(TIME, "Lock time"), data.meeting.room[meeting] >= 0 && box(ROOM, "Lock room")), unplace);
}

// A part that fills itself in when the server has answered.
function fetched(path, query, content) {
  const box = element("div", null, element("p.facts", null, "Looking…"));
  const show = (nodes) => box.replaceChildren(element("div", null, nodes));
  ask(path, query).then((answer) => show(content(answer)), ({ message }) => show(element("p.facts", null, message)));
  return box;
}

// A list of buttons, since a menu would move the meeting at each press of an arrow key.
function roomMenu() {
  const { meeting } = picked;
  if (data.meeting.room[meeting] === NO_ROOM) return null;
  const entry = ({ room, feasible, change: cost, reasons }) => {
    if (!feasible) return barred(nameOf("room", room), reasons);
    const move = () => edit("move", { meeting, room }, { keep: true });
    return choice(`room ${room}`, move, nameOf("room", room), FACTS.room(room).filter(Boolean).join(" · "), cost);
  };
  const list = ({ rooms }) => (rooms.length ? paged(element("div.room-choices"), rooms, entry, 6) : element("p.facts", null, "No other room suits it."));
  return foldable("rooms", "Change room", () => fetched("rooms", { meeting }, list));
}

const barred = (name, [reason]) => element("div.choice.barred", null, element("span", null, element("bdi", null, name), element("small", null, reason)));

// Its content is made only when it is opened, and it stays open from one meeting to the next.
const unfolded = new Set();

function foldable(id, title, content) {
  const body = element("div", null, unfolded.has(id) && content());
  const ontoggle = ({ target }) => {
    if (target.open && !unfolded.has(id)) body.replaceChildren(element("div", null, content()));
    unfolded[target.open ? "add" : "delete"](id);
  };
  return element("details", { open: unfolded.has(id) && "open", ontoggle }, element("summary", { id: `${id}-summary` }, title), body);
}

function bestTimes(options) {
  const others = options.filter(({ slot }) => slot !== picked.slot);
  const [fitting, blocked] = [true, false].map((wanted) => others.filter(({ feasible }) => feasible === wanted));
  const entry = (option) => {
    const { time, room, slot, feasible } = option;
    if (!feasible) return choice(`time ${slot}`, () => choose(option), whenText(time), obstacleName(option));
    return choice(`time ${slot}`, () => choose(option), placeText(time, room), rulesText(option.rules), option.change);
  };
  const none = others.length ? "No other time is free. Choose a blocked one to see what would free it." : "It can have no other time.";
  return [
    section(`Where it fits (${digits(fitting.length)})`, !fitting.length && none, paged(element("div.times"), fitting, entry, 5)),
    blocked.length && foldable("blocked", `Blocked times (${digits(blocked.length)})`, () => paged(element("div"), blocked, entry, 8)),
  ];
}

function drawDetail() {
  refill(panel.querySelector("#detail"), detail());
  markCards();
  // A class may meet on several days, and then has a place on each.
  for (const node of document.querySelectorAll(".target")) node.classList.toggle("shown", node.dataset.slot === `${picked.shown?.slot}`);
}

function detail() {
  const { shown, asked } = picked;
  if (!shown) return null;
  if (shown.feasible) {
    const rules = shown.rules.map(([text, cost]) => element("div.row", null, element("small", null, text), element("small.cost", null, signed(cost))));
    return element("div.verdict-box.fits", null, element("div.row", null, element("b", null, placeText(shown.time, shown.room)), costBadge(shown.change)), rules);
  }
  const reasons = paged(element("ul"), shown.reasons, (reason) => element("li", null, reason), 4);
  const box = element("div.verdict-box.blocked", null, element("b", null, `Not at ${whenText(shown.time)}`), reasons);
  return [box, asked === shown ? waysToFree(shown) : element("small", null, "Choose it to see what would free it.")];
}

function waysToFree({ slot }) {
  const { meeting, suggestions } = picked;
  if (!suggestions) return element("p.facts", null, "Looking for swaps…");
  const entry = ({ number, moves, change: cost }) => {
    const line = ([own, when, room]) => `${meetingName(own)} → ${when}${room >= 0 ? `, ${nameOf("room", room)}` : ""}`;
    const others = moves.filter(([own]) => own !== meeting);
    return choice(`suggestion ${number}`, () => edit("take", { number }), `Move here, and ${counted(others.length, "other")}`, others.map(line).join("\n"), cost);
  };
  const makeRoom = () => startSearch("repair", { meeting, time: slot });
  return [
    suggestions.length ? suggestions.map(entry) : element("p.facts", null, "No swap or short chain of moves frees it."),
    choice("make room", makeRoom, "Move here and repair", "The solver moves as few others as it can, and you see them first"),
  ];
}
