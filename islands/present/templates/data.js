// Look-ups over the embedded timetable. A `kind` is "day", "room", "teacher", "student" or "event".

const data = JSON.parse(document.getElementById("data").textContent);
const NOWHERE = -1;
const NO_ROOM = -2;

const range = (count) => Array.from({ length: count }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const digits = new Intl.NumberFormat("en").format;
const counted = (count, one, many = `${one}s`) => `${digits(count)} ${count === 1 ? one : many}`;
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

function remembered(compute) {
  const known = new Map();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key);
  };
}

// For each of `count` targets, the positions in `lists` that mention it.
function inverted(lists, count) {
  const result = range(count).map(() => []);
  lists.forEach((list, position) => list.forEach((target) => result[target]?.push(position)));
  return result;
}

const eventCount = data.event.id.length;
const allMeetings = range(data.meeting.event.length);
const meetingsBy = remembered((kind) => {
  const lists = kind === "day" ? allMeetings.map(daysOf) : data.meeting[kind].map((value) => [value]);
  return inverted(lists, data[kind].id.length);
});
const peopleOf = remembered((kind) => inverted(data[kind].events, eventCount));
const slotsOn = remembered((day) => range(data.slot.day.length).filter((s) => data.slot.day[s] === day));
const daysOf = (meeting) => data.time.days[data.meeting.time[meeting]] ?? [];
const isParent = (student) => student >= data.student.firstParent;
const leavesOf = (student) => data.student.subgroups[student - data.student.firstParent] ?? [student];
const isGroup = (student) => isParent(student) || data.student.size[student] > 1;

const pinned = new Set(data.meeting.pinned);
const moved = new Set(data.changes.map(([meeting]) => meeting));
const faulty = new Set(data.violations.flatMap(([meetings]) => meetings));

// Placed or not, in any week.
function meetingsOf(kind, index) {
  if (!data[kind].events) return meetingsBy(kind)[index];
  return data[kind].events[index].flatMap((event) => meetingsBy("event")[event]);
}

// What the address holds after its question mark. A `week` of null is all weeks together.
const chosen = { week: null, rows: null };
const weeksOf = (time) => data.weeks.listed[data.time.weeks[time]];
const weekName = () => data.weeks.choices.find(([week]) => week === chosen.week)?.[1];

function isShown(meeting) {
  const time = data.meeting.time[meeting];
  return time !== NOWHERE && (chosen.week === null || weeksOf(time).includes(chosen.week));
}

// The times at which nothing can be put: in the week chosen, or else in every week.
function closuresOf(kind, index) {
  const weeks = chosen.week === null ? data.weeks.choices.map(([week]) => week) : [chosen.week];
  const times = [...data.closed, ...(data[kind].unavailable[index] ?? [])];
  return times.filter((time) => weeks.every((week) => weeksOf(time).includes(week)));
}

const nounOf = (kind) => (kind === "event" && data.onClock ? "class" : kind);
const pluralOf = (kind) => (nounOf(kind) === "class" ? "classes" : `${kind}s`);

// A benchmark file has only numbers, which mean little by themselves.
function nameOf(kind, index) {
  const id = data[kind].id[index];
  return data.numbered && kind !== "day" ? `${capitalised(nounOf(kind))} ${id}` : id;
}

const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const dayName = (day) => WEEKDAYS.find((name) => name.slice(0, 3) === data.day.id[day]) ?? data.day.id[day];
const indexByName = remembered((kind) => new Map(data[kind].id.map((id, index) => [id, index])));

function titleOf(event) {
  const title = data.event.title[event];
  return title === data.event.id[event] ? "" : title;
}

function meetingName(meeting) {
  const event = data.meeting.event[meeting];
  const own = meetingsBy("event")[event];
  return nameOf("event", event) + (own.length > 1 ? ` (meeting ${meeting - own[0] + 1})` : "");
}

function timeName(time) {
  const [first, last] = [data.time.from[time], data.time.to[time] - 1];
  return data.time.hours[time] || (first < last ? `Periods ${first}–${last}` : `Period ${first}`);
}

const { compare } = new Intl.Collator(undefined, { numeric: true }); // room 9 before room 10
const ordered = remembered((kind) => {
  const { id } = data[kind];
  return kind === "day" ? data.day.shown : range(id.length).sort((a, b) => compare(id[a], id[b]));
});

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const searchable = remembered((kind) =>
  data[kind].id.map((_, index) => folded(`${nameOf(kind, index)} ${data[kind].title?.[index] ?? ""}`)),
);

// Everything of a kind that holds each word of the query, exact matches first.
function matching(kind, query) {
  const words = folded(query).split(/\s+/).filter(Boolean);
  if (!words.length) return ordered(kind);
  const texts = searchable(kind);
  const found = ordered(kind).filter((index) => words.every((word) => texts[index].includes(word)));
  const exact = (index) => isExactly(kind, index, query);
  return [...found.filter(exact), ...found.filter((index) => !exact(index))];
}

function isExactly(kind, index, query) {
  const wanted = query.trim().toLowerCase();
  return [data[kind].id[index], nameOf(kind, index)].some((name) => name.toLowerCase() === wanted);
}
