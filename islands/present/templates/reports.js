// The views of what is wrong with the timetable, and of what moved.

// A message names only the first few of those involved.
function finding([message, involved]) {
  const known = Object.entries(involved)
    .flatMap(([kind, names]) => names.map((name) => [kind, indexByName(kind).get(name)]))
    .filter(([, index]) => index !== undefined);
  return [message, paged(element("div.chips"), known, (pair) => link(...pair), 40)];
}

function problemSheet() {
  const list = (title, items, draw) => {
    const entries = paged(element("ul.messages"), items, (item) => element("li", null, draw(item)), 200);
    return items.length && section(`${title} (${digits(items.length)})`, "", entries);
  };
  const show = (event) => event !== undefined && element("span.show", null, link("event", event, "Show"));
  const about = (event, message) => [message, " ", show(event)];
  return sheet(
    "",
    "Problems",
    ["This timetable is not ready to publish."],
    list("Why no timetable can be complete", data.findings, finding),
    list(data.blameHeading, data.blame, (message) => message),
    list("Broken rules", data.violations, ([[first], message]) => about(data.meeting.event[first], message)),
    list("Unplaced events", data.blocked, ([event, message]) => about(event, message)),
  );
}

// `linked(kind, index, text)` draws a name that has a week. What was cancelled, or who has left, has none.
function changeTables({ rows, tell, unreachable }, linked = link) {
  const nameIn = ([kind, index, name]) => {
    if (kind === "student") return nameOf(kind, index);
    return index === NOWHERE ? name : meetingName(index);
  };
  const subject = (row) => {
    const [kind, index] = row;
    if (index === NOWHERE) return nameIn(row);
    const event = data.meeting.event[index];
    return kind === "student" ? linked(kind, index, nameIn(row)) : [linked("event", event, nameIn(row)), ` ${titleOf(event)}`];
  };
  const table = (heading, own) =>
    own.length && figures([heading, "Was", "Now"], own, (row) => [subject(row), row[3], row[4]], 3, 200);
  const [meetings, sections] = ["meeting", "student"].map((kind) => rows.filter(([own]) => own === kind));
  const told = ([kind, index, name, own]) => [
    index === NOWHERE ? name : [linked(kind, index, nameOf(kind, index)), element("small", null, roleOf(kind, index))],
    paragraphs(own.map((n) => `${rows[n][0] === "student" ? "Section" : nameIn(rows[n])}: ${rows[n][3]} → ${rows[n][4]}`)),
  ];
  const others = unreachable.length && `Tell those who attended ${unreachable.join(", ")} too; the problem names none.`;
  const people = section(`Who must be told (${digits(tell.length)})`, others, figures(["Who", "What"], tell, told, 2));
  people.className = "people";
  return [
    element("div.moved", null, table("Meeting", meetings), sections.length && section("Sections", "", table("Student", sections))),
    (tell.length || others) && people,
  ];
}

function changeSheet() {
  const { summary, costs, since } = data.comparison;
  const facts = [since, summary, costs && `Soft cost ${digits(costs[0])} → ${digits(costs[1])}`];
  return sheet("", "Changes", facts, changeTables(data.comparison));
}

// The views that are not a day or a week. Each has a tab if there is anything to show.
const REPORTS = {
  free: { sheet: freeSheet, isOffered: () => ordered("room").length },
  cost: { sheet: wishSheet, isOffered: () => data.wishes },
  problems: { sheet: problemSheet, isOffered: () => data.findings.length + data.violations.length + data.blocked.length },
  changes: { sheet: changeSheet, isOffered: () => data.comparison },
};
