// The week of one room, teacher, student or event.

function weekGrid(kind, index, meetings) {
  const days = ordered("day");
  const axis = axisFor(days, meetings);
  const blocks = days.map((day) => blocksOf(meetings.filter((m) => daysOf(m).includes(day)), axis));
  const columns = days.map((day, n) => {
    const at = (node, from, to) => placed(node, [from, to], [n + 1, n + 2]);
    const cells = axis.ticks.map(({ from, to, on, afterBreak }) => {
      const classes = ["cell", on?.includes(day) === false && "absent", afterBreak && "after-break"];
      return at(element(`div.${classes.filter(Boolean).join(".")}`), from, to);
    });
    const closed = closedSpans(kind, index, day, axis).map((span) => at(closedArea(), ...span));
    const cards = blocks[n].map(({ meeting, from, to, lane, lanes, width }) => {
      const withHours = data.onClock || axis.ticks.slice(from, to).some((tick) => tick.uneven);
      const style = `margin-left: ${(100 * lane) / lanes}%; width: ${(100 * width) / lanes}%`;
      return at(element("div.block", { style }, card(meeting, kind, index, withHours)), from, to);
    });
    return element("div.column", { role: "group", "aria-label": dayName(day) }, closed, cells, cards);
  });
  const ticks = axis.ticks.map((tick) => placed(tickHeading(tick), [tick.from, tick.to], [0, 1]));
  const names = [data.onClock ? "Time" : "Period", ...days.map(dayName)];
  const shares = blocks.map((own) => (laneCount(own) + 1) / 2); // a crowded day is wider
  const style = `--tracks: ${axis.tracks}; --ticks: ${axis.ticks.length}; --shares: ${sum(shares)};
    --columns: ${shares.map((share) => `minmax(0, ${share}fr)`).join(" ")}`;
  const head = element("div.track", null, names.map((name) => element("div.tick", null, name)));
  // A table, only so that the days are repeated if it runs over a printed page.
  return element(
    data.onClock ? "table.grid.week.clock" : "table.grid.week",
    { style, role: "presentation" },
    element("thead", null, element("tr", null, element("td", null, head))),
    element("tbody", null, element("tr", null, element("td", null, element("div.track", null, ticks, columns)))),
  );
}

function weekAgenda(kind, index, meetings) {
  const sections = ordered("day").map((day) =>
    section(dayName(day), "", agenda(meetings.filter((m) => daysOf(m).includes(day)), kind, index)),
  );
  return element("div.agenda", null, sections);
}

function featuresOf(kind, index) {
  const names = (data[kind].features[index] ?? []).map((feature) => data.features[feature]);
  return names.length && (data.numbered ? "features " : "") + names.join(", ");
}

const seatsOf = (room) => counted(data.room.capacity[room], "seat");
const eventsOf = (kind, index) => counted(data[kind].events[index].length, nounOf("event"), TABS.event.toLowerCase());

function needsOf(event) {
  if (data.onClock) return `at most ${digits(data.event.seats[event])}`;
  const inRooms = meetingsOf("event", event).every((meeting) => data.meeting.room[meeting] !== NO_ROOM);
  const needs = [data.event.seats[event] && counted(data.event.seats[event], "seat"), featuresOf("event", event)];
  return inRooms ? needs.some(Boolean) && `needs ${needs.filter(Boolean).join(", ")}` : "needs no room";
}

const FACTS = {
  room: (room) => [data.room.building[room], seatsOf(room), featuresOf("room", room)],
  teacher: (teacher) => [eventsOf("teacher", teacher)],
  student: (student) => [
    isGroup(student) && counted(data.student.size[student], "person", "people"),
    eventsOf("student", student),
  ],
  event: (event) => [
    data.onClock ? titleOf(event) : titleOf(event) && nameOf("event", event),
    counted(data.event.people[event], "student"),
    needsOf(event),
  ],
};

function weekSheet(kind, index) {
  const all = meetingsOf(kind, index);
  const meetings = all.filter(isShown);
  const grid = (phone.matches ? weekAgenda : weekGrid)(kind, index, meetings);
  const count = counted(sum(meetings.map((meeting) => daysOf(meeting).length)), "meeting");
  return sheet(
    !data.numbered && (kind === "student" && isGroup(index) ? "Group" : capitalised(kind)),
    (kind === "event" && !data.onClock && titleOf(index)) || nameOf(kind, index),
    [...FACTS[kind](index), data.weeks.choices.length ? count : `${count} a week`, ...weekNotes()],
    unplacedNote(all.filter((meeting) => data.meeting.time[meeting] === NOWHERE)),
    element("div.scroll", null, grid),
    legend(grid),
    element("div.aside", null, ownWishes(kind, index), RELATED[kind]?.(index)),
  );
}

function unplacedNote(meetings) {
  const events = new Set(meetings.map((meeting) => data.meeting.event[meeting]));
  const reasons = data.blocked.filter(([event]) => events.has(event));
  return reasons.map(([, message]) => element("p.warning", null, message));
}

const related = (title, kind, indices) => indices.length && section(title, "", chips(kind, indices));

const RELATED = {
  event(event) {
    const course = data.event.course[event];
    const siblings = range(eventCount).filter((other) => other !== event && data.event.course[other] === course);
    const title = data.onClock ? "Other classes of course" : "Other sections of";
    return [
      related(TABS.teacher, "teacher", peopleOf("teacher")[event]),
      related(TABS.student, "student", peopleOf("student")[event].filter((student) => !isParent(student))),
      course !== NOWHERE && related(`${title} ${data.event.courses[course]}`, "event", siblings),
    ];
  },
  student(student) {
    const { firstParent, subgroups, events } = data.student;
    if (isParent(student)) return related("Subgroups", "student", subgroups[student - firstParent]);
    const parents = range(subgroups.length).filter((n) => subgroups[n].includes(student));
    const sections = events[student].filter((event) => !data.onClock && data.event.course[event] !== NOWHERE);
    return [related("Sections", "event", sections), related("Part of", "student", parents.map((n) => firstParent + n))];
  },
};
