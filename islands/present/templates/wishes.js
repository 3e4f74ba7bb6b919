// The wishes that the timetable does not meet, by rule and by who suffers them.

// An item is what one rule costs one person, event or room. They come worst first.
const { wishes } = data;
const allItems = range(wishes.rule.length);
const itemsOf = remembered((kind) => {
  const whose = allItems.map((item) => (wishes.kinds[wishes.kind[item]] === kind ? [wishes.index[item]] : []));
  return inverted(whose, data[kind].id.length);
});
const pointsOf = (items) => sum(items.map((item) => wishes.points[item]));

const summary = (item) => `${wishes.rules[wishes.rule[item]].text} (${digits(wishes.breaches[item])})`;
const paragraphs = (texts) => texts.map((text) => element("p", null, text));
// Only the worst items have their sentences in the page.
const wording = (item) => paragraphs(wishes.sentences[item] ?? [summary(item)]);
const sufferer = (kind, index) => [link(kind, index, undefined, { week: null }), element("small", null, roleOf(kind, index))];

function wishSheet() {
  const rules = figures(["Rule", "Breaches", "Points"], wishes.rules, (rule) => {
    const share = element("span.share", { style: `width: ${(100 * rule.points) / (wishes.soft || 1)}%` });
    return [[rule.text, share], digits(rule.breaches), digits(rule.points)];
  });
  const facts = [wishes.soft ? `Lower is better. ${wishes.note}` : "Every wish is met."];
  const title = `Soft cost ${digits(wishes.soft)}`;
  return sheet("Unmet wishes", title, facts, wishes.rules.length && rules, byPerson(), wishes.rules.map(byRule));
}

function byPerson() {
  const people = ["teacher", "student"]
    .flatMap((kind) => itemsOf(kind).map((items, index) => ({ kind, index, items, points: pointsOf(items) })))
    .filter(({ items }) => items.length)
    .sort((a, b) => b.points - a.points);
  const cells = ({ kind, index, items, points }) => [sufferer(kind, index), paragraphs(items.map(summary)), digits(points)];
  const table = figures(["Who", "What they suffer", "Points"], people, cells, 2, 10);
  return people.length && element("section.people", null, element("h3", null, "By person, worst first"), table);
}

function roleOf(kind, index) {
  if (kind === "student" && isGroup(index)) return `group of ${digits(data.student.size[index])}`;
  return kind === "event" ? titleOf(index) : !data.numbered && kind;
}

function byRule({ text }, rule) {
  const items = allItems.filter((item) => wishes.rule[item] === rule);
  const cells = (item) => [
    sufferer(wishes.kinds[wishes.kind[item]], wishes.index[item]),
    wording(item),
    digits(wishes.points[item]),
  ];
  const table = figures(["Who", "What", "Points"], items, cells, 2, 5);
  return items.length && element("section.cases", null, element("h3", null, text), table);
}

function ownWishes(kind, index) {
  const items = itemsOf(kind)[index];
  const cells = (item) => [wording(item), digits(wishes.points[item])];
  return items.length && section("Unmet wishes", "", figures(["What", "Points"], items, cells));
}
