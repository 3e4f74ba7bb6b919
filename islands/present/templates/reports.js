// The views that judge the timetable: its soft cost, what is wrong with it, and what moved.

const SHORT_RULES = {
  last_slot: "Last period",
  three_in_a_row: "In a row",
  single_class: "Lone class",
  same_day: "Same day",
};

function section(title, explanation, ...content) {
  const heading = [element("h3", null, title), explanation && element("p.facts", null, explanation)];
  return element("section", null, heading, content);
}

// The indices with a positive score, the highest first.
function worstFirst(scores) {
  return range(scores.length).filter((i) => scores[i] > 0).sort((a, b) => scores[b] - scores[a]);
}

function costSheet() {
  const rules = figures(["Rule", "People affected", "Breaches", "Weight", "Points"], data.rules, (rule) => {
    const points = rule.breaches * rule.weight;
    const share = element("span.share");
    share.style.width = `${(100 * points) / (data.soft || 1)}%`;
    return [[rule.text, share], ...[rule.people, rule.breaches, rule.weight, points].map(digits)];
  });
  const facts = ["Lower is better. Each breach counts once for each person who suffers it."];
  return sheet("", `Soft cost ${digits(data.soft)}`, facts, rules, sufferers(), repeatedEvents());
}

function sufferers() {
  const { size } = data.student;
  const points = size.map((_, s) => sum(data.rules.map((rule) => rule.byStudent[s] * rule.weight)));
  const students = worstFirst(points);
  const grouped = size.some((people) => people > 1);
  const headings = [
    grouped ? "Student or group" : "Student",
    ...data.rules.map((rule) => SHORT_RULES[rule.key]),
    ...(grouped ? ["Points each", "People", "Points"] : ["Points"]),
  ];
  const cells = (student) => [
    link("student", student),
    ...data.rules.map((rule) => digits(rule.byStudent[student])),
    digits(points[student]),
    ...(grouped ? [size[student], size[student] * points[student]].map(digits) : []),
  ];
  const explanation = "Breaches in each person's week, the worst week first.";
  return students.length && section("Who suffers it", explanation, figures(headings, students, cells));
}

function repeatedEvents() {
  const weight = data.rules.find((rule) => rule.key === "same_day")?.weight ?? 0;
  const points = data.repeats.map((count, e) => count * Math.max(data.event.people[e], 1) * weight);
  const events = worstFirst(points);
  const table = figures(["Event", "Repeats", "Students", "Points"], events, (event) => [
    [link("event", event), ` ${titleOf(event)}`],
    ...[data.repeats[event], data.event.people[event], points[event]].map(digits),
  ]);
  return events.length && section("Events that meet again the same day", "", table);
}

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
  const about = (event, message) => [message, " ", link("event", event, "Show")];
  return sheet(
    "",
    "Problems",
    ["This timetable is not ready to publish."],
    list("Why no timetable can be complete", data.findings, finding),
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
  return sheet("", "Changes", [data.changed], table);
}

const REPORTS = { cost: costSheet };
if (data.findings.length || data.violations.length || data.blocked.length) REPORTS.problems = problemSheet;
if (data.changed) REPORTS.changes = changeSheet;
