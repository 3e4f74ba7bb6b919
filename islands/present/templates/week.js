// The week of one room, teacher, student or event.

const SATURDAY = 5;
const MOST_LANES_ACROSS = 12; // in all the days together; more would be too narrow to read

// ITC-2019's weekends are shown only to those who have a class then.
const daysFor = (meetings) =>
  ordered("day").filter((day) => !data.onClock || day < SATURDAY || onDay(meetings, day).length);
const onDay = (meetings, day) => meetings.filter((meeting) => daysOf(meeting).includes(day));

function weekGrid(kind, index, meetings) {
  const days = daysFor(meetings).length ? daysFor(meetings) : ordered("day");
  const axis = axisFor(days, meetings);
  const strips = days.map((day) => ({ kind, index, day, blocks: blocksOf(onDay(meetings, day), axis) }));
  if (sum(strips.map(({ blocks }) => laneCount(blocks))) <= MOST_LANES_ACROSS) return columnGrid(axis, strips);
  return rowGrid(axis, "Day", strips.map((strip) => ({ ...strip, heading: dayName(strip.day) })));
}

function weekAgenda(kind, index, meetings) {
  const sections = daysFor(meetings).map((day) => section(dayName(day), "", agenda(onDay(meetings, day), kind, index)));
  return element("div.agenda", null, sections);
}

function featuresOf(kind, index) {
  const names = (data[kind].features[index] ?? []).map((feature) => data.features[feature]);
  return names.length && (data.numbered ? "features " : "") + names.join(", ");
}

const seatsOf = (room) => counted(data.room.capacity[room], "seat");
const eventsOf = (kind, index) => counted(data[kind].events[index].length, nounOf("event"), pluralOf("event"));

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
    withLegend(grid),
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
    if (isParent(student)) return related("Subgroups", "student", leavesOf(student));
    const parents = range(subgroups.length).filter((n) => subgroups[n].includes(student));
    const sections = events[student].filter((event) => !data.onClock && data.event.course[event] !== NOWHERE);
    return [related("Sections", "event", sections), related("Part of", "student", parents.map((n) => firstParent + n))];
  },
};
