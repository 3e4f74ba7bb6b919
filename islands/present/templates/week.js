// The week of one room, teacher, student or event.

const SATURDAY = 5;
const MOST_DAYS_ACROSS = 7;
const LABELS_WIDTH = 155; // pixels, with the margins

// ITC-2019's weekends are shown only to those who have a class then.
function daysFor(meetings) {
  const used = new Set([...meetings.flatMap(daysOf), ...hooks.times().flatMap((time) => data.time.days[time])]);
  if (!data.onClock) return ordered("day");
  const days = range(data.day.id.length).filter((day) => used.has(day) || (day < SATURDAY && ordered("day").includes(day)));
  return days.length ? days : ordered("day");
}

const onDay = (meetings, day) => meetings.filter((meeting) => daysOf(meeting).includes(day));

// A cycle of several weeks has a grid for each.
function inWeeks(days) {
  if (days.length <= MOST_DAYS_ACROSS) return [days];
  const length = [5, 7, 6].find((count) => days.length % count === 0) ?? 5;
  return range(Math.ceil(days.length / length)).map((n) => days.slice(n * length, (n + 1) * length));
}

// A week that is too crowded for its days to stand side by side is turned.
function weekGrids(kind, index, meetings) {
  return inWeeks(daysFor(meetings)).map((days) => {
    const axis = axisFor(days, meetings);
    const strips = days.map((day) => ({ kind, index, day, blocks: blocksOf(onDay(meetings, day), axis) }));
    const width = sum(strips.map(columnWidth));
    const fits = width + LABELS_WIDTH <= view.clientWidth || width <= sum(trackWidths(axis, strips));
    if (fits && strips.every(({ blocks }) => laneCount(blocks) <= 6)) return columnGrid(axis, strips);
    return rowGrid(axis, "Day", strips.map((strip) => ({ ...strip, heading: dayName(strip.day) })));
  });
}

function weekAgenda(kind, index, meetings) {
  const entries = (day) => agenda(onDay(meetings, day), kind, index, closuresOf(kind, index, day));
  return [element("div.agenda", null, daysFor(meetings).map((day) => section(dayName(day), "", entries(day))))];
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
  const grids = (phone.matches ? weekAgenda : weekGrids)(kind, index, meetings);
  const count = counted(sum(meetings.map((meeting) => daysOf(meeting).length)), "meeting");
  return sheet(
    !data.numbered && (kind === "student" && isGroup(index) ? "Group" : capitalised(kind)),
    (kind === "event" && !data.onClock && titleOf(index)) || nameOf(kind, index),
    [...FACTS[kind](index), data.weeks.choices.length || grids.length > 1 ? count : `${count} a week`, ...weekNotes()],
    unplacedNote(all.filter((meeting) => data.meeting.time[meeting] === NOWHERE)),
    kind === "student" && sectionNotes(index),
    withLegend(...grids),
    element("div.aside", null, data.wishes && ownWishes(kind, index), RELATED[kind]?.(index)),
  );
}

// A public page gives no reasons.
function unplacedNote(meetings) {
  const events = [...new Set(meetings.map((meeting) => data.meeting.event[meeting]))];
  return events.flatMap((event) => {
    const reasons = data.blocked.filter(([other]) => other === event).map(([, message]) => message);
    const own = meetings.filter((meeting) => data.meeting.event[meeting] === event);
    const notes = reasons.length ? [[joined(reasons, " "), own]] : own.map((meeting) => [`${meetingName(meeting)} has no time yet.`, [meeting]]);
    return notes.map(([note, some]) => element("p.warning", null, note, some.map(hooks.unplaced)));
  });
}

function sectionNotes(student) {
  return leavesOf(student).filter((leaf) => data.student.unsectioned[leaf]).map((leaf) => {
    const courses = data.student.unsectioned[leaf].map(courseName);
    const note = ` has no section of ${courses.join(" or ")} yet, so this week is not complete.`;
    return element("p.warning", null, element("bdi", null, nameOf("student", leaf)), note);
  });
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
