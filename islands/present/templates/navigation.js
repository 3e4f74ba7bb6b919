// Tabs, the list, search and printing. The address after the hash sign says what is shown.

const groups = range(data.student.id.length).filter(isGroup).length;
const TABS = {
  day: "Days",
  room: "Rooms",
  teacher: "Teachers",
  student: !groups ? "Students" : groups < data.student.id.length ? "Students and groups" : "Groups",
  event: capitalised(pluralOf("event")),
  cost: "Wishes",
  problems: "Problems",
  changes: "Changes",
};
const LISTED = ["room", "teacher", "student", "event"].filter((kind) => data[kind].id.length);
const MOST_PRINTED = 500; // a browser lays out every page before it shows any

const [search, tabs, list, view, sheets] = ["search", "tabs", "list", "view", "sheets"].map((id) =>
  document.getElementById(id),
);

function readChoices() {
  const given = new URLSearchParams(location.hash.split("?")[1]);
  chosen.week = data.weeks.choices.find(([week]) => `${week + 1}` === given.get("week"))?.[0] ?? null;
  chosen.rows = ROW_KINDS.find((kind) => kind === given.get("rows")) ?? null;
}

function route() {
  const [, kind, id] = location.hash.split("?")[0].match(/^#([a-z]+)(?:\/(.*))?$/) ?? [];
  if (Object.hasOwn(REPORTS, kind)) return { kind };
  if (kind !== "day" && !LISTED.includes(kind)) return { kind: "day", index: ordered("day")[0] };
  if (id === undefined) return { kind, index: ordered(kind)[0], browsing: kind !== "day" };
  try {
    return { kind, index: indexByName(kind).get(decodeURIComponent(id)) ?? NOWHERE };
  } catch {
    return { kind, index: NOWHERE };
  }
}

function entry(kind, index) {
  const note = kind === "event" ? titleOf(index) : kind === "room" && seatsOf(index);
  return link(kind, index, [element("span", null, nameOf(kind, index)), note && element("small", null, note)]);
}

function drawList() {
  const { kind, browsing } = route();
  const query = search.value.trim();
  const kinds = LISTED.filter((other) => query || other === kind);
  const contents = `${query}/${kinds}${choicesText()}`;
  list.hidden = !kinds.length;
  document.body.classList.toggle("browsing", Boolean(browsing));
  if (list.dataset.contents !== contents) {
    list.dataset.contents = contents;
    const parts = kinds.map((listed) => {
      const found = matching(listed, query);
      const heading = element("h2", null, TABS[listed], element("span", null, digits(found.length)));
      const entries = paged(element("div"), found, (index) => entry(listed, index), query ? 12 : 200);
      return found.length && element("section", null, heading, entries);
    });
    const nothing = !parts.some(Boolean) && element("p", { role: "status" }, `Nothing matches “${query}”.`);
    list.replaceChildren(element("div", null, parts, nothing));
    list.scrollTop = 0;
  }
  markCurrent(list);
}

function markCurrent(container) {
  const { kind, index } = route();
  const address = index >= 0 && addressOf(kind, index);
  for (const anchor of container.querySelectorAll("a")) {
    anchor.ariaCurrent = anchor.getAttribute("href") === address ? "page" : null;
  }
}

// A menu that changes one of the choices in the address. `options` are [value, text] pairs.
function menu(label, key, current, options) {
  const onchange = ({ target }) => {
    const [value] = options[target.selectedIndex];
    location.hash = location.hash.split("?")[0] + choicesText({ [key]: value });
  };
  const items = options.map(([value, text]) => element("option", { selected: value === current && "selected" }, text));
  return element("select", { id: key, "aria-label": label, onchange }, items);
}

function menus(kind) {
  const { choices } = data.weeks;
  const rows = ROW_KINDS.map((other) => [other, `By ${other === "student" ? "group" : other}`]);
  return [
    choices.length && !REPORTS[kind] && menu("Week", "week", chosen.week, [[null, "All weeks"], ...choices]),
    kind === "day" && rows.length > 1 && menu("Rows", "rows", rowKind(), rows),
  ];
}

function toolbar(kind) {
  const button = (text, onclick) => element("button", { type: "button", onclick }, text);
  const buttons = [button("Print", () => print())];
  if (!REPORTS[kind]) {
    const all = kind === "day" ? ordered(kind) : matching(kind, search.value);
    const which = all.length === ordered(kind).length ? "all" : "the matching";
    if (all.length > 1 && all.length <= MOST_PRINTED) {
      buttons.push(button(`Print ${which} ${all.length}`, () => printAll(kind, all)));
    } else if (all.length > 1) {
      const title = `Search for ${MOST_PRINTED} or fewer to print them together`;
      buttons.push(element("button", { type: "button", disabled: "disabled", title }, "Print all"));
    }
  }
  const days = kind === "day" && element("nav.days", null, ordered(kind).map((day) => link(kind, day)));
  if (days) markCurrent(days);
  return [days, ...menus(kind), element("div.actions", null, buttons)].filter(Boolean);
}

function printAll(kind, indices) {
  sheets.replaceChildren(...indices.map((index) => sheetOf(kind, index)));
  document.body.classList.add("printing-all");
  print();
}

function forgetSheets() {
  document.body.classList.remove("printing-all");
  sheets.replaceChildren();
}

function draw() {
  readChoices();
  const { kind, index } = route();
  for (const tab of tabs.children) {
    tab.href = `#${tab.dataset.kind}${choicesText()}`;
    tab.ariaCurrent = tab.dataset.kind === kind ? "page" : null;
  }
  tabs.querySelector("[aria-current]").scrollIntoView({ block: "nearest", inline: "nearest" });
  document.body.classList.remove("searching");
  forgetSheets();
  drawList();
  const content =
    index === NOWHERE
      ? sheet("", "Not found", [`This timetable has no such ${nounOf(kind)}. Try the search.`])
      : (REPORTS[kind]?.() ?? sheetOf(kind, index));
  const focused = document.activeElement.id; // a menu keeps the keyboard while it is stepped through
  view.replaceChildren(element("div.toolbar", null, toolbar(kind)), content);
  if (focused) view.querySelector(`select#${focused}`)?.focus();
  document.title = `${content.querySelector("h2").textContent} – ${data.name} timetable`;
  scrollTo(0, 0);
}

function onSearch() {
  document.body.classList.toggle("searching", Boolean(search.value.trim()));
  drawList();
  view.querySelector(".toolbar").replaceChildren(...toolbar(route().kind));
}

function openBestMatch() {
  const firsts = LISTED.map((kind) => [kind, matching(kind, search.value)[0]]);
  const found = firsts.filter(([, index]) => index !== undefined);
  const best = found.find(([kind, index]) => isExactly(kind, index, search.value)) ?? found[0];
  if (!best) return;
  location.hash = addressOf(...best);
  document.body.classList.remove("searching");
}

for (const kind of ["day", ...LISTED, ...Object.keys(REPORTS)]) {
  const onclick = () => {
    search.value = "";
    onSearch();
  };
  tabs.append(element("a", { "data-kind": kind, onclick }, TABS[kind]));
}
search.hidden = false;
search.placeholder = `Search ${LISTED.map(pluralOf).join(", ")}`;
search.addEventListener("input", onSearch);
search.addEventListener("keydown", ({ key }) => key === "Enter" && search.value.trim() && openBestMatch());
// Choosing what is already shown changes no address, but must still close the results on a phone.
list.addEventListener("click", ({ target }) => target.closest("a") && document.body.classList.remove("searching"));
addEventListener("hashchange", draw);
phone.addEventListener("change", draw);
addEventListener("afterprint", forgetSheets);
draw();
