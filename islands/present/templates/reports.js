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
    list("Most to blame", data.blame, (message) => message),
    list("Broken rules", data.violations, ([[first], message]) => about(data.meeting.event[first], message)),
    list("Unplaced events", data.blocked, ([event, message]) => about(event, message)),
  );
}

function changeSheet() {
  const cells = ([meeting, before, after]) => {
    const event = data.meeting.event[meeting];
    return [[link("event", event, meetingName(meeting)), ` ${titleOf(event)}`], before, after];
  };
  const table = data.changes.length && figures(["Meeting", "Was", "Now"], data.changes, cells, 3, 500);
  const move = ([student, before, after]) => [link("student", student), before, after];
  const moves = figures(["Student", "Was", "Now"], data.resectioned, move, 3, 500);
  return sheet("", "Changes", [data.changed], table, data.resectioned.length && section("Sections", "", moves));
}

// The views that are not a day or a week. Each has a tab if there is anything to show.
const REPORTS = {
  free: { sheet: freeSheet, isOffered: () => ordered("room").length },
  cost: { sheet: wishSheet, isOffered: () => data.wishes },
  problems: { sheet: problemSheet, isOffered: () => data.findings.length + data.violations.length + data.blocked.length },
  changes: { sheet: changeSheet, isOffered: () => data.changed },
};
