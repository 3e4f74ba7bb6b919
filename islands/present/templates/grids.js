// The week of one room, teacher, student or event, and one day of every room.

const MOST_TEACHERS = 3;

function card(meeting, kind, time) {
  const event = data.meeting.event[meeting];
  const teachers = peopleOf("teacher")[event];
  const others = teachers.length - MOST_TEACHERS;
  const where = kind === "room" ? [] : [link("room", data.meeting.room[meeting])];
  const who = kind === "teacher" ? [] : teachers.slice(0, MOST_TEACHERS).map((t) => link("teacher", t));
  if (kind !== "teacher" && others > 0) who.push(`${others} more`);
  const tags = [
    faulty.has(meeting) && "breaks a rule",
    moved.has(meeting) && "changed",
    kind === "event" && pinned.has(meeting) && "pinned",
  ];
  const node = element(
    faulty.has(meeting) ? "div.card.faulty" : "div.card",
    null,
    element("strong", null, link("event", event)),
    titleOf(event) && element("span", { dir: "auto" }, titleOf(event)),
    element("small", null, joined([time, ...where, ...who].filter(Boolean), " · ")),
    tags.map((tag) => tag && element("em", null, tag)),
  );
  node.style.setProperty("--hue", 30 + ((175 + event * 111) % 290)); // well spread, and red is kept for faults
  return node;
}

function gridCell(slot, meetings, kind, unavailable, time) {
  if (slot === undefined) return element("td.absent");
  const shut = closed.has(slot) || unavailable?.includes(slot);
  const cards = meetings.map((meeting) => card(meeting, kind, time));
  return element(shut ? "td.closed" : "td", { title: shut && "Unavailable" }, cards);
}

function periodHeading(period, time, scope) {
  return element("th", { scope }, element("b", null, `${period}`), time && element("small", null, time));
}

function weekGrid(kind, index, at) {
  const days = ordered("day");
  const periods = [...new Set(data.slot.period)].sort((a, b) => a - b);
  const rows = periods.map((period) => {
    const slots = days.map((day) => slotsOn(day).find((slot) => data.slot.period[slot] === period));
    const times = new Set(slots.filter((slot) => slot !== undefined).map(timeOf));
    const unavailable = data[kind].unavailable[index];
    const cells = slots.map((slot) =>
      gridCell(slot, at(slot), kind, unavailable, times.size > 1 && timeOf(slot)),
    );
    return element("tr", null, periodHeading(period, times.size === 1 && [...times], "row"), cells);
  });
  const names = ["Period", ...days.map(dayName)].map((name) => element("th", { scope: "col" }, name));
  const head = element("thead", null, element("tr", null, names));
  const grid = element("table.grid.week", null, head, element("tbody", null, rows));
  grid.style.setProperty("--rows", rows.length);
  return grid;
}

function withLegend(grid) {
  const legend = grid.querySelector(".closed") && element("p.legend", null, element("i.closed"), "Unavailable");
  return element("div.wide", null, element("div.scroll", null, grid), legend);
}

// What a phone shows in place of the grid.
function agenda(kind, days, at) {
  const sections = days.map((day) => {
    const entries = slotsOn(day)
      .filter((slot) => at(slot).length)
      .map((slot) => {
        const when = element("time", null, timeOf(slot) || `Period ${data.slot.period[slot]}`);
        return element("li", null, when, element("div", null, at(slot).map((m) => card(m, kind))));
      });
    const content = entries.length ? element("ul", null, entries) : element("p", null, "No classes");
    return element("section", null, kind !== "day" && element("h3", null, dayName(day)), content);
  });
  return element("div.agenda", null, sections);
}

function featuresOf(kind, index) {
  const names = (data[kind].features[index] ?? []).map((feature) => data.features[feature]);
  return names.length && (data.numbered ? "features " : "") + names.join(", ");
}

const FACTS = {
  room: (room) => [counted(data.room.capacity[room], "seat"), featuresOf("room", room)],
  teacher: (teacher) => [counted(data.teacher.events[teacher].length, "event")],
  student: (student) => [
    data.student.size[student] > 1 && counted(data.student.size[student], "person", "people"),
    counted(data.student.events[student].length, "event"),
  ],
  event: (event) => [
    titleOf(event) && nameOf("event", event),
    counted(data.event.people[event], "student"),
    `needs ${[counted(data.event.seats[event], "seat"), featuresOf("event", event)].filter(Boolean).join(", ")}`,
  ],
};

function weekSheet(kind, index) {
  const meetings = meetingsOf(kind, index);
  const at = (slot) => meetings.filter((meeting) => data.meeting.slot[meeting] === slot);
  const isGroup = kind === "student" && data.student.size[index] > 1;
  return sheet(
    !data.numbered && (isGroup ? "Group" : capitalised(kind)),
    (kind === "event" && titleOf(index)) || nameOf(kind, index),
    [...FACTS[kind](index), `${counted(meetings.length, "meeting")} a week`],
    unplacedNote(at(NOWHERE)),
    withLegend(weekGrid(kind, index, at)),
    agenda(kind, ordered("day"), at),
    kind === "student" && costNote(index),
    kind === "event" && attendance(index),
  );
}

function unplacedNote(meetings) {
  const events = new Set(meetings.map((meeting) => data.meeting.event[meeting]));
  const reasons = data.blocked.filter(([event]) => events.has(event));
  return reasons.map(([, message]) => element("p.warning", null, message));
}

function costNote(student) {
  const parts = data.rules
    .filter((rule) => rule.byStudent[student])
    .map((rule) => `${rule.text} (${rule.byStudent[student]})`);
  return parts.length && element("p.aside", null, `Soft rules broken: ${parts.join(" · ")}`);
}

function attendance(event) {
  return ["teacher", "student"].map((kind) => {
    const { id } = data[kind];
    const people = [...peopleOf(kind)[event]].sort((a, b) => compare(id[a], id[b]));
    const names = paged(element("div.chips"), people, (person) => link(kind, person), 60);
    return people.length && element("section.aside", null, element("h3", null, TABS[kind]), names);
  });
}

function daySheet(day) {
  const slots = slotsOn(day);
  const draw = (room) => {
    const cells = slots.map((slot) => {
      const here = meetingsBy("room")[room].filter((meeting) => data.meeting.slot[meeting] === slot);
      return gridCell(slot, here, "room", data.room.unavailable[room]);
    });
    const seats = element("small", null, counted(data.room.capacity[room], "seat"));
    return element("tr", null, element("th", { scope: "row" }, link("room", room), seats), cells);
  };
  const periods = slots.map((slot) => periodHeading(data.slot.period[slot], timeOf(slot), "col"));
  const head = element("thead", null, element("tr", null, element("th", { scope: "col" }, "Room"), periods));
  const grid = element("table.grid.day", null, head, element("tbody", null, ordered("room").map(draw)));
  grid.style.setProperty("--columns", slots.length);
  const list = agenda("day", [day], (slot) => meetingsBy("slot")[slot]);
  return sheet("", dayName(day), [counted(meetingsOf("day", day).length, "meeting")], withLegend(grid), list);
}

const sheetOf = (kind, index) => (kind === "day" ? daySheet(index) : weekSheet(kind, index));
