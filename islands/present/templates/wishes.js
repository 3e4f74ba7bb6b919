// The wishes that the timetable does not meet, by rule and by who suffers them.

// An item is all that one rule costs one person, event or room. They come worst first.
const allItems = derived(() => range(data.wishes.rule.length));
const kindOf = (item) => data.wishes.kinds[data.wishes.kind[item]];
const itemsOf = derived((kind) =>
  inverted(allItems().map((item) => (kindOf(item) === kind ? [data.wishes.index[item]] : [])), data[kind].id.length),
);
const ruleOf = (item) => data.wishes.rules[data.wishes.rule[item]].text;
const pointsText = (points) => digits(Math.round(100 * points) / 100);
const paragraphs = (texts) => texts.map((text) => element("p", null, text));

// Only the worst items have their sentences in the page.
function wording(item, most = Infinity) {
  const sentences = data.wishes.sentences[item] ?? [ruleOf(item)];
  const rest = sentences.length - most;
  if (rest <= 1) return paragraphs(sentences);
  return [paragraphs(sentences.slice(0, most)), element("small", null, `and ${digits(rest)} more`)];
}

function roleOf(kind, index) {
  return kind === "student" && isGroup(index) ? `group of ${digits(data.student.size[index])}` : !data.numbered && kind;
}

function sufferer(kind, index) {
  const note = kind === "event" ? titleOf(index) : roleOf(kind, index);
  return [link(kind, index, nameOf(kind, index), { week: null }), element("small", null, note)];
}

function wishSheet() {
  const rules = figures(["Rule", "Breaches", "Points"], data.wishes.rules, ({ text, breaches, points }) => {
    const share = element("span.share", { style: `width: ${(100 * points) / (data.wishes.soft || 1)}%` });
    return [[text, share], digits(breaches), digits(points)];
  });
  const facts = [
    data.limited && "The cost is that of the whole timetable",
    data.wishes.soft ? "Lower is better" : "No wish is unmet",
    data.wishes.soft && groups && "a group counts once for each of its people",
    data.wishes.soft && data.wishes.averaged && "points are for an average week",
  ];
  const lists = [data.wishes.rules.length && rules, byPerson(), data.wishes.rules.map(byRule)];
  const checked = data.wishes.checked.length && section("What was checked", "", paragraphs(data.wishes.checked));
  return sheet("Unmet wishes", `Soft cost ${digits(data.wishes.soft)}`, facts, lists, checked);
}

function byPerson() {
  const total = (items) => sum(items.map((item) => data.wishes.points[item]));
  const people = ["teacher", "student"]
    .flatMap((kind) => itemsOf(kind).map((items, index) => ({ kind, index, items, points: total(items) })))
    .filter(({ items }) => items.length)
    .sort((a, b) => b.points - a.points);
  const cells = ({ kind, index, items, points }) => [
    sufferer(kind, index),
    paragraphs(items.map((item) => ruleOf(item) + (items.length > 1 ? ` (${pointsText(data.wishes.points[item])})` : ""))),
    pointsText(points),
  ];
  const table = figures(["Who", "What", "Points"], people, cells, 2, 10);
  return people.length && element("section.people", null, element("h3", null, "By person, worst first"), table);
}

function byRule({ text }, rule) {
  const items = allItems().filter((item) => data.wishes.rule[item] === rule);
  const cells = (item) => [
    sufferer(kindOf(item), data.wishes.index[item]),
    wording(item, 3),
    pointsText(data.wishes.points[item]),
  ];
  const table = figures(["Who", "What", "Points"], items, cells, 2, 5);
  return items.length && element("section.cases", null, element("h3", null, text), table);
}

function ownWishes(kind, index) {
  const items = itemsOf(kind)[index];
  const cells = (item) => [wording(item), pointsText(data.wishes.points[item])];
  return items.length && section("Unmet wishes", "", figures(["What", "Points"], items, cells));
}
