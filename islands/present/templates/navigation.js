// Tabs, the list, search and printing. The address after the hash sign says what is shown.

const groups = range(data.student.id.length).filter(isGroup).length;
const TABS = {
  day: "Days",
  room: "Rooms",
  free: "Free rooms",
  teacher: "Teachers",
  student: !groups ? "Students" : groups < data.student.id.length ? "Students and groups" : "Groups",
  event: capitalised(pluralOf("event")),
  cost: "Wishes",
  problems: "Problems",
  changes: "Changes",
};
const LISTED = ["room", "teacher", "student", "event"].filter((kind) => ordered(kind).length);
const MOST_DAY_LINKS = 7; // more days get a menu

const [search, tabs, list, view, sheets] = ["search", "tabs", "list", "view", "sheets"].map((id) =>
  document.getElementById(id),
);

function readChoices() {
  const given = new URLSearchParams(location.hash.split("?")[1]);
  const week = Number(given.get("week")) - 1;
  chosen.week = week in data.weeks.choices ? week : null;
  chosen.rows = ROW_KINDS.find((kind) => kind === given.get("rows")) ?? null;
}

function route() {
  const [, kind, id] = location.hash.split("?")[0].match(/^#([a-z]+)(?:\/(.*))?$/) ?? [];
  if (Object.hasOwn(REPORTS, kind) && REPORTS[kind].isOffered()) return { kind };
  if (kind !== "day" && !LISTED.includes(kind)) return { kind: "day", index: ordered("day")[0] };
  if (id === undefined) return { kind, index: ordered(kind)[0], browsing: kind !== "day" };
  try {
    return { kind, index: indexByName(kind).get(decodeURIComponent(id)) ?? NOWHERE };
  } catch {
    return { kind, index: NOWHERE };
  }
}

function entry(kind, index) {
  const roomFacts = () => (search.value.trim() ? FACTS.room(index).filter(Boolean).join(" · ") : seatsOf(index));
  const note = kind === "event" ? titleOf(index) : kind === "room" && roomFacts();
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
    const parts = matchingByKind(kinds, query).map(([listed, found]) => {
      const heading = element("h2", null, TABS[listed], element("span", null, digits(found.length)));
      const entries = paged(element("div"), found, (index) => entry(listed, index), query ? 12 : 200);
      return element("section", null, heading, entries);
    });
    const nothing = !parts.length && element("p", { role: "status" }, `Nothing matches “${query}”.`);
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
  return select({ id: key, "aria-label": label }, current, options, (value) => {
    const [path, query] = location.hash.split("?");
    const others = (query ?? "").split("&").filter((part) => part && !Object.hasOwn(chosen, part.split("=")[0]));
    const parts = [choicesText({ [key]: value }).slice(1), ...others].filter(Boolean);
    location.hash = path + (parts.length ? `?${parts.join("&")}` : "");
  });
}

function dayLinks(current) {
  const days = ordered("day");
  if (days.length > MOST_DAY_LINKS) {
    const go = (day) => (location.hash = addressOf("day", day));
    return select({ id: "day", "aria-label": "Day" }, current, days.map((day) => [day, dayName(day)]), go);
  }
  const links = element("nav.days", null, days.map((day) => link("day", day)));
  markCurrent(links);
  return links;
}

function toolbar() {
  const { kind, index } = route();
  const weeks = [[null, "All weeks"], ...data.weeks.choices.entries()];
  const rows = ROW_KINDS.map((other) => [other, `By ${other === "student" ? "group" : other}`]);
  return [
    kind === "day" && dayLinks(index),
    weeks.length > 1 && (kind === "free" || !REPORTS[kind]) && menu("Week", "week", chosen.week, weeks),
    kind === "day" && rows.length > 1 && menu("Rows", "rows", rowKind(), rows),
    element("div.actions", null, printButtons(kind)),
  ].filter(Boolean);
}

// Draws what the address names, and leaves the focus and the scroll where they were.
function draw() {
  readChoices();
  const { kind, index } = route();
  for (const tab of tabs.children) {
    tab.href = `#${tab.dataset.kind}${choicesText()}`;
    tab.ariaCurrent = tab.dataset.kind === kind ? "page" : null;
    tab.hidden = Boolean(REPORTS[tab.dataset.kind]) && !REPORTS[tab.dataset.kind].isOffered();
  }
  forgetSheets();
  drawList();
  const content =
    index === NOWHERE
      ? sheet("", "Not found", [`This timetable has no such ${nounOf(kind)}. Try the search.`])
      : (REPORTS[kind]?.sheet() ?? sheetOf(kind, index));
  const place = focusIn(view);
  const scrolled = [...view.querySelectorAll(".scroll")].map((own) => [own.scrollLeft, own.scrollTop]);
  // Rows off the screen may not be laid out, and must keep their heights if the scroll is to hold.
  const heights = [...view.querySelectorAll(".day .track")].map((row) => row.offsetHeight);
  content.querySelectorAll(".day .track").forEach((row, n) => heights[n] && (row.style.containIntrinsicHeight = `auto ${heights[n]}px`));
  view.replaceChildren(element("div.toolbar", null, toolbar()), content);
  view.querySelectorAll(".scroll").forEach((own, n) => scrolled[n]?.some(Boolean) && own.scrollTo(...scrolled[n]));
  refocus(view, place);
  document.title = `${content.querySelector("h2").textContent} – ${data.name} timetable`;
  hooks.drawn();
}

function navigate() {
  leaveView();
  document.body.classList.remove("searching");
  view.replaceChildren();
  draw();
  tabs.querySelector("[aria-current]").scrollIntoView({ block: "nearest", inline: "nearest" });
  enterView();
}

function onSearch() {
  document.body.classList.toggle("searching", Boolean(search.value.trim()));
  drawList();
  view.querySelector(".toolbar").replaceChildren(...toolbar());
}

function openBestMatch() {
  const [kind, found] = matchingByKind(LISTED, search.value)[0] ?? [];
  if (!found) return;
  location.hash = addressOf(kind, found[0]);
  document.body.classList.remove("searching");
}

for (const kind of Object.keys(TABS).filter((own) => own === "day" || LISTED.includes(own) || REPORTS[own])) {
  const onclick = () => {
    search.value = "";
    onSearch();
  };
  tabs.append(element("a", { id: `tab-${kind}`, "data-kind": kind, onclick }, TABS[kind]));
}
search.hidden = false;
search.placeholder = `Search ${LISTED.map(pluralOf).join(", ")}`;
search.addEventListener("input", onSearch);
search.addEventListener("keydown", ({ key }) => key === "Enter" && search.value.trim() && openBestMatch());
// Choosing what is already shown changes no address, but must still close the results on a phone.
list.addEventListener("click", ({ target }) => target.closest("a") && document.body.classList.remove("searching"));
// The list may be long, and stands between the tabs and the view.
list.before(button("Skip to the timetable", () => focusOn(view.querySelector("h2")), { class: "skip" }));
addEventListener("hashchange", navigate);
phone.addEventListener("change", draw);
