// Look-ups over the embedded timetable. A `kind` is "day", "room", "teacher", "student" or "event".

const data = JSON.parse(document.getElementById("data").textContent);
const NOWHERE = -1;
const NO_ROOM = -2;

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const digits = new Intl.NumberFormat("en").format;
const counted = (count, one, many = `${one}s`) => `${digits(count)} ${count === 1 ? one : many}`;
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

function remembered(compute, known = new Map()) {
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key);
  };
}

// What follows from the timetable, which the editor has to forget at each change.
const derivations = [];

function derived(compute) {
  derivations.push(new Map());
  return remembered(compute, derivations.at(-1));
}

// The editor draws with the same code, and adds to what is drawn through these.
const hooks = {
  card: (node, meeting) => node,
  strip: (strip, axis, place) => [], // more nodes for a grid
  times: () => [], // that a grid must have room for, besides those of its meetings
  unplaced: (meeting) => null, // more in the note about it
  drawn: () => {},
};

// For each of `count` targets, the positions in `lists` that mention it.
function inverted(lists, count) {
  const result = range(count).map(() => []);
  lists.forEach((list, position) => list.forEach((target) => result[target]?.push(position)));
  return result;
}

const eventCount = data.event.id.length;
const allMeetings = range(data.meeting.event.length);
const meetingsBy = derived((kind) => {
  const lists = kind === "day" ? allMeetings.map(daysOf) : data.meeting[kind].map((value) => [value]);
  return inverted(lists, data[kind].id.length);
});
const peopleOf = derived((kind) => inverted(data[kind].events, eventCount));
const slotsOn = remembered((day) => range(data.slot.day.length).filter((s) => data.slot.day[s] === day));
const daysOf = (meeting) => data.time.days[data.meeting.time[meeting]] ?? [];
const isParent = (student) => student >= data.student.firstParent;
const leavesOf = (student) => data.student.subgroups[student - data.student.firstParent] ?? [student];
const isGroup = (student) => isParent(student) || data.student.size[student] > 1;

const pinned = new Set(data.meeting.pinned);
const moved = derived(() => new Set(data.moved));
const faulty = derived(() => new Set(data.violations.flatMap(([meetings]) => meetings)));
const LOCKS = ["", "time locked", "room locked", "locked"];

// A page for one department names some who have no week in it.
const unlisted = remembered((kind) => new Set(data[kind].unlisted));

// Placed or not, in any week.
function meetingsOf(kind, index) {
  if (!data[kind].events) return meetingsBy(kind)[index];
  return data[kind].events[index].flatMap((event) => meetingsBy("event")[event]);
}

// What the address holds after its question mark. A `week` of null is all weeks together.
const chosen = { week: null, rows: null };
const weeksOf = (time) => data.weeks.listed[data.time.weeks[time]];
const weekName = () => data.weeks.choices[chosen.week];
const inChosenWeek = (time) => chosen.week === null || weeksOf(time).includes(chosen.week);
const isShown = (meeting) => data.meeting.time[meeting] !== NOWHERE && inChosenWeek(data.meeting.time[meeting]);
const weeksPhrase = (time) => data.weeks.phrase[data.time.weeks[time]];

// Whether a time holds in only some of the weeks that are shown.
const isPartial = (time) => chosen.week === null && weeksOf(time).length < data.weeks.choices.length;

// The times on a day at which nothing can be put.
function closuresOf(kind, index, day) {
  const times = new Set([...data.closed, ...(data[kind].unavailable?.[index] ?? [])]);
  return [...times].filter((time) => data.time.days[time].includes(day) && inChosenWeek(time));
}

const closureText = (kind, time) =>
  (kind === "room" || data.closed.includes(time) ? "Closed" : "Unavailable") +
  (isPartial(time) ? ` in ${weeksPhrase(time)}` : "");

const nounOf = (kind) => (kind === "event" ? data.eventNoun : kind);
const pluralOf = (kind) => (nounOf(kind) === "class" ? "classes" : `${kind}s`);

// A benchmark file has only numbers, which mean little by themselves.
function nameOf(kind, index) {
  const id = data[kind].id[index];
  return data.numbered && kind !== "day" ? `${capitalised(nounOf(kind))} ${id}` : id;
}

const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const dayName = (day) => WEEKDAYS.find((name) => name.slice(0, 3) === data.day.id[day]) ?? data.day.id[day];
const indexByName = remembered((kind) =>
  new Map(data[kind].id.flatMap((id, index) => (unlisted(kind).has(index) ? [] : [[id, index]]))),
);

const courseName = (course) => (data.numbered ? `course ${course}` : course);

function titleOf(event) {
  const title = data.event.title[event];
  return title === data.event.id[event] ? "" : title;
}

function meetingName(meeting) {
  const number = data.meeting.number[meeting];
  return nameOf("event", data.meeting.event[meeting]) + (number ? ` (meeting ${number})` : "");
}

function timeName(time) {
  const [first, last] = [data.time.from[time], data.time.to[time] - 1];
  return data.time.hours[time] || (first < last ? `Periods ${first}–${last}` : `Period ${first}`);
}

const { compare } = new Intl.Collator(undefined, { numeric: true }); // room 9 before room 10
const ordered = (kind) => (kind === "day" ? data.day.shown : byName(kind));
const byName = remembered((kind) => {
  const { id } = data[kind];
  return range(id.length).filter((index) => !unlisted(kind).has(index)).sort((a, b) => compare(id[a], id[b]));
});
