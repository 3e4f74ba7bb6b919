// One class as it is drawn, and the list of them that a phone shows in place of a grid.

const MOST_NAMED = 3;
const phone = matchMedia("screen and (max-width: 860px)");

function fewLinks(kind, indices) {
  const others = indices.length - MOST_NAMED;
  return [...indices.slice(0, MOST_NAMED).map((index) => link(kind, index)), others > 0 && `${others} more`];
}

// In a group's own week, only its subgroups are named, and only if the class is not for them all.
function groupsAt(event, student) {
  const named = data.event.groups[event] ?? [];
  if (student === NOWHERE) return named;
  const own = leavesOf(student);
  const present = own.filter((leaf) => data.student.events[leaf].includes(event));
  if (present.length === own.length) return [];
  const within = named.filter((group) => isParent(group) && leavesOf(group).every((leaf) => own.includes(leaf)));
  return [...within, ...present.filter((leaf) => !within.some((group) => leavesOf(group).includes(leaf)))];
}

// `kind` and `index` say whose week it is in, which the card need not repeat.
function card(meeting, kind, index, withHours) {
  const [event, time, room] = ["event", "time", "room"].map((column) => data.meeting[column][meeting]);
  const teachers = peopleOf("teacher")[event].filter((teacher) => kind !== "teacher" || teacher !== index);
  const details = [
    kind !== "room" && (room === NO_ROOM ? data.room.id.length && "no room" : link("room", room)),
    ...fewLinks("teacher", teachers),
    ...fewLinks("student", groupsAt(event, kind === "student" ? index : NOWHERE)),
  ].filter(Boolean);
  const weeks = data.time.weeks[time] > 0 && weeksPhrase(time);
  const tags = [
    faulty().has(meeting) && "breaks a rule",
    moved().has(meeting) && "changed",
    LOCKS[data.meeting.lock[meeting]],
    kind === "event" && pinned.has(meeting) && "pinned",
  ].filter(Boolean);
  const words = [nameOf("event", event), titleOf(event), timeName(time), weeks, ...details, ...tags];
  const title = words.filter(Boolean).map((word) => word.textContent ?? word).join(" · ");
  const facts = joined([withHours && data.time.hours[time], ...details].filter(Boolean), " · ");
  const lines = [
    titleOf(event) && element("span.title", { dir: "auto" }, titleOf(event)),
    element("small", null, facts),
    weeks && !(data.onClock && weekName()) && element("small.weeks", null, weeks),
  ];
  // A clock gives a short class little room, so its hours and room come first.
  if (data.onClock) lines.push(lines.shift());
  const node = element(
    faulty().has(meeting) ? "div.card.faulty" : "div.card",
    { title, style: `--hue: ${hueOf(event)}` },
    element("strong", null, link("event", event)),
    lines,
    joined(tags.map((tag) => element("em", null, tag)), " "),
  );
  return hooks.card(node, meeting);
}

// The sections of a course share one. They are well spread, and red is kept for faults.
function hueOf(event) {
  const course = data.event.course[event];
  return 30 + ((175 + (course === NOWHERE ? event : eventCount + course) * 111) % 290);
}

// `closures` are times, which are listed among the meetings.
function agenda(meetings, kind, index, closures = []) {
  const entries = [
    ...meetings.map((meeting) => [data.meeting.time[meeting], () => card(meeting, kind, index)]),
    ...closures.map((time) => [time, () => element("div.closed", null, closureText(kind, time))]),
  ].sort(([a], [b]) => data.time.from[a] - data.time.from[b]);
  const entry = ([time, content]) => element("li", null, element("time", null, timeName(time)), content());
  return entries.length ? paged(element("ul"), entries, entry) : element("p", null, "No classes");
}

// A card is made wide enough for its longest word, within reason, so that no word is broken.
const WIDEST_WORD = 150; // pixels
const CARD_PADDING = 20;
const ruler = document.createElement("canvas").getContext("2d");
const wordWidth = remembered((word) => {
  ruler.font = `13px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(word).width;
});
const longestWord = (text) => Math.max(...text.split(/\s+|(?<=[-–])/).map(wordWidth));

const cardWidth = derived((meeting) => {
  const [event, room] = [data.meeting.event[meeting], data.meeting.room[meeting]];
  const names = [
    !data.onClock && titleOf(event),
    room >= 0 && nameOf("room", room),
    ...peopleOf("teacher")[event].map((teacher) => nameOf("teacher", teacher)),
    ...(data.event.groups[event] ?? []).map((group) => nameOf("student", group)),
  ];
  const bold = 1.15 * Math.max(...nameOf("event", event).split(" ").map(wordWidth));
  return CARD_PADDING + Math.min(WIDEST_WORD, Math.max(bold, longestWord(names.filter(Boolean).join(" "))));
});

function weekNotes() {
  const usual = data.weeks.phrase[0];
  return [usual !== "all weeks" && `${usual} unless marked`, weekName() && element("b", null, weekName())];
}
