// Look-ups over the embedded timetable. A `kind` is "day", "room", "teacher", "student" or "event".

const data = JSON.parse(document.getElementById("data").textContent);
const NOWHERE = -1;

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
const meetingsBy = remembered((column) => {
  const count = column === "slot" ? data.slot.day.length : data[column].id.length;
  return inverted(data.meeting[column].map((value) => [value]), count);
});
const peopleOf = remembered((kind) => inverted(data[kind].events, eventCount));
const slotsOn = remembered((day) => range(data.slot.day.length).filter((s) => data.slot.day[s] === day));

const closed = new Set(data.closed);
const pinned = new Set(data.meeting.pinned);
const moved = new Set(data.changes.map(([meeting]) => meeting));
const faulty = new Set(data.violations.flatMap(([meetings]) => meetings));

function meetingsOf(kind, index) {
  if (kind === "day") return slotsOn(index).flatMap((slot) => meetingsBy("slot")[slot]);
  if (kind === "room" || kind === "event") return meetingsBy(kind)[index];
  return data[kind].events[index].flatMap((event) => meetingsBy("event")[event]);
}

// A benchmark file has only numbers, which mean little by themselves.
function nameOf(kind, index) {
  const id = data[kind].id[index];
  return data.numbered && kind !== "day" ? `${capitalised(kind)} ${id}` : id;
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

function timeOf(slot) {
  const [start, end] = [data.slot.start[slot], data.slot.end[slot]];
  return start && end ? `${start}–${end}` : (start ?? "");
}

const { compare } = new Intl.Collator(undefined, { numeric: true }); // room 9 before room 10
const ordered = remembered((kind) => {
  const { id } = data[kind];
  return kind === "day" ? range(id.length) : range(id.length).sort((a, b) => compare(id[a], id[b]));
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
