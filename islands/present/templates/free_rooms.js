// The rooms that are free at a time. What is asked for is in the address, as in `#free?day=Mon&from=2`.

const QUARTER = 15; // minutes
const clockText = (minute) => [Math.floor(minute / HOUR), minute % HOUR].map((n) => `${n}`.padStart(2, "0")).join(":");

// The [value, text] pairs at which a search may start, and those at which it may end.
function hourChoices(day) {
  if (data.onClock) {
    const minutes = range((24 * HOUR) / QUARTER).map((n) => n * QUARTER);
    return [0, QUARTER].map((later) => minutes.map((minute) => [minute + later, clockText(minute + later)]));
  }
  return [0, 1].map((side) =>
    slotsOn(day).map((slot) => {
      const [period, hour] = [data.slot.period[slot], data.slot.hours[slot].split("–")[side]];
      return [period + side, hour ? `${hour} (period ${period})` : `${side ? "End of period" : "Period"} ${period}`];
    }),
  );
}

function wantedRoom() {
  const given = new URLSearchParams(location.hash.split("?")[1]);
  const day = ordered("day").find((own) => data.day.id[own] === given.get("day")) ?? ordered("day")[0];
  const [starts, allEnds] = hourChoices(day);
  const among = (choices, key) => choices.find(([value]) => `${value}` === given.get(key))?.[0];
  const from = among(starts, "from") ?? (data.onClock ? USUAL_HOURS[0] : starts[0][0]);
  const ends = allEnds.filter(([value]) => value > from);
  const to = among(ends, "to") ?? (data.onClock ? Math.min(from + HOUR, 24 * HOUR) : ends[0][0]);
  const features = range(data.features.length).filter((n) => given.getAll("feature").includes(data.features[n]));
  return { day, from, to, starts, ends, features, seats: Number(given.get("seats")) || 0, building: given.get("building") };
}

// Replaces the address, so that Back leaves the search in one step.
function askFor(changes) {
  const given = new URLSearchParams(location.hash.split("?")[1]);
  for (const [key, values] of Object.entries(changes)) {
    given.delete(key);
    for (const value of [values].flat()) if (value !== "") given.append(key, value);
  }
  history.replaceState(history.state, "", `#free?${given}`);
}

function roomForm(wanted, showRooms) {
  const field = (text, control) => element("label", null, element("small", null, text), control);
  const menu = (key, text, current, options) => {
    const choose = (value) => {
      askFor({ [key]: value });
      draw();
    };
    return field(text, select({ id: `free-${key}` }, current, options, choose));
  };
  const filter = (changes) => {
    askFor(changes);
    showRooms();
  };
  const oninput = ({ target }) => filter({ seats: target.value });
  const seats = element("input", { id: "free-seats", type: "number", min: "0", value: wanted.seats, oninput });
  const offered = [...new Set(ordered("room").flatMap((room) => data.room.features[room] ?? []))];
  const boxes = offered.sort((a, b) => compare(data.features[a], data.features[b])).map((feature) => {
    const onchange = () => filter({ feature: boxes.filter((box) => box.checked).map((box) => box.value) });
    const checked = wanted.features.includes(feature) && "checked";
    return element("input", { type: "checkbox", value: data.features[feature], checked, onchange });
  });
  const buildings = [...new Set(Object.values(data.room.building))].sort(compare).map((name) => [name, name]);
  return element(
    "div.form",
    null,
    menu("day", "Day", data.day.id[wanted.day], ordered("day").map((day) => [data.day.id[day], dayName(day)])),
    menu("from", "From", wanted.from, wanted.starts),
    menu("to", "Until", wanted.to, wanted.ends),
    field("Seats, at least", seats),
    buildings.length && menu("building", "Building", wanted.building ?? "", [["", "Any"], ...buildings]),
    boxes.length &&
      element("div.boxes", null, boxes.map((box) => element("label", null, box, `${data.numbered ? "feature " : ""}${box.value}`))),
  );
}

// What keeps a room from being used, and whether that leaves it free in any of the weeks shown.
function roomUse(room, { day, from, to }) {
  const overlaps = (time) => data.time.from[time] < to && from < data.time.to[time];
  const closures = closuresOf("room", room, day).filter(overlaps);
  const meetings = onDay(meetingsOf("room", room).filter(isShown), day).filter((own) => overlaps(data.meeting.time[own]));
  const times = [...closures, ...meetings.map((meeting) => data.meeting.time[meeting])];
  const taken = new Set(times.flatMap(weeksOf));
  const sometimes = chosen.week === null && taken.size < data.weeks.choices.length;
  const state = !times.length ? "free" : sometimes ? "sometimes" : closures.length ? "closed" : "taken";
  const when = (time) => isPartial(time) && ` in ${weeksPhrase(time)}`;
  const notes = [
    ...closures.map((time) => `${closureText("room", time)}, ${timeName(time)}`),
    ...meetings.map((meeting) => [link("event", data.meeting.event[meeting]), when(data.meeting.time[meeting])]),
  ];
  return { room, state, notes };
}

function freeRooms(wanted) {
  const suits = (room) =>
    data.room.capacity[room] >= wanted.seats &&
    (!wanted.building || data.room.building[room] === wanted.building) &&
    wanted.features.every((feature) => data.room.features[room]?.includes(feature));
  const rooms = ordered("room").filter(suits).sort((a, b) => data.room.capacity[a] - data.room.capacity[b]);
  const uses = rooms.map((room) => roomUse(room, wanted));
  const entry = ({ room, notes }) =>
    element(
      "li",
      null,
      element("b", null, link("room", room)),
      element("span.facts", null, FACTS.room(room).filter(Boolean).join(" · ")),
      notes.length && element("small", null, joined(notes, "; ")),
    );
  const titles = { free: "Free", sometimes: "Free in some weeks", closed: "Closed", taken: "In use" };
  const lists = Object.entries(titles).map(([state, title]) => {
    const own = uses.filter((use) => use.state === state);
    const entries = paged(element(`ul.rooms.${state}-rooms`), own, entry);
    return own.length && section(`${title} (${digits(own.length)})`, "", entries);
  });
  const none = rooms.length ? "No such room is free then." : "No room has all that.";
  return [!uses.some(({ state }) => state === "free") && element("p.warning", null, none), ...lists].filter(Boolean);
}

function freeSheet() {
  const found = element("div.found", { "aria-live": "polite" });
  const showRooms = () => found.replaceChildren(...freeRooms(wantedRoom()));
  showRooms();
  const facts = ["Smallest first", weekName() && element("b", null, weekName())];
  return sheet("", "Free rooms", facts, roomForm(wantedRoom(), showRooms), found);
}
