// Small builders. Text only ever enters the page as text nodes and attribute values.

// `tag` may carry classes, as in "td.closed". Children may be nested lists; blanks are dropped.
function element(tag, attributes, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name);
  if (classes.length) node.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith("on")) node[key] = value;
    else if (key === "style") node.style.cssText = value;
    else if (value) node.setAttribute(key, value);
  }
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

// The choices that stay as one goes from view to view, with some of them changed.
function choicesText(changes) {
  const { week, rows } = { ...chosen, ...changes };
  const parts = [week !== null && `week=${week + 1}`, rows && `rows=${rows}`].filter(Boolean);
  return parts.length ? `?${parts.join("&")}` : "";
}

// By identifier, so that a bookmark still works when the timetable is published again.
const addressOf = (kind, index, changes) =>
  `#${kind}/${encodeURIComponent(data[kind].id[index])}${choicesText(changes)}`;

function link(kind, index, text = nameOf(kind, index), changes = {}) {
  if (unlisted(kind).has(index)) return element("bdi", null, text);
  return element("a", { href: addressOf(kind, index, changes), dir: "auto" }, text);
}

const button = (text, onclick, attributes) => element("button", { type: "button", onclick, ...attributes }, text);

// `options` are [value, text] pairs, and `choose` is given the value.
function select(attributes, current, options, choose) {
  const items = options.map(([value, text]) => element("option", { selected: value === current && "selected" }, text));
  return element("select", { ...attributes, onchange: ({ target }) => choose(options[target.selectedIndex][0]) }, items);
}

const joined = (nodes, separator) => nodes.flatMap((node, i) => (i ? [separator, node] : [node]));

// Fills `container` a batch at a time, and returns it with the button that asks for more.
function paged(container, items, draw, batch = 100) {
  let shown = 0;
  const more = button("", () => extend(5 * batch), { class: "more" });
  function extend(count) {
    const added = items.slice(shown, shown + count).map(draw);
    container.append(...added);
    if (document.activeElement === more) focusOn(added[0]);
    shown += count;
    more.hidden = shown >= items.length;
    more.textContent = `${digits(items.length - shown)} more`;
  }
  extend(batch);
  return [container, more];
}

// `cells(item)` gives a row. Columns from `firstNumber` on are set as figures.
function figures(headings, items, cells, firstNumber = 1, batch = 25) {
  const cell = (tag, content, column) =>
    element(column < firstNumber ? tag : `${tag}.number`, { scope: tag === "th" && "col" }, content);
  const draw = (item) => element("tr", null, cells(item).map((value, i) => cell("td", value, i)));
  const [body, more] = paged(element("tbody"), items, draw, batch);
  const head = element("thead", null, element("tr", null, headings.map((h, i) => cell("th", h, i))));
  return [element("div.scroll", null, element("table.figures", null, head, body)), more];
}

// In print, the heading is repeated at the top of every page.
function sheet(label, title, facts, ...content) {
  const source = element("p.source", null, `${data.name} timetable`);
  const heading = element(
    "div",
    null,
    label && element("p.label", null, label),
    element("h2", { dir: "auto" }, title),
    element("p.facts", null, joined(facts.filter(Boolean), " · ")),
  );
  const head = element("div.running", null, element("div.heading", null, heading, source));
  return element("article", null, head, element("div.content", null, content));
}

function section(title, explanation, ...content) {
  const heading = [element("h3", null, title), explanation && element("p.facts", null, explanation)];
  return element("section", null, heading, content);
}

function chips(kind, indices) {
  const { id } = data[kind];
  const sorted = [...indices].sort((a, b) => compare(id[a], id[b]));
  return paged(element("div.chips"), sorted, (index) => link(kind, index), 60);
}
