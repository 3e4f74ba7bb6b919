// The places in a grid to which the picked meeting could go, and those to which it cannot.

const targets = new WeakMap(); // the option of each node

// A day of quarter-hours is not stretched over the night only to show that it is closed.
hooks.times = () => picked?.options?.filter(({ feasible }) => feasible || data.onClock).map(({ time }) => time) ?? [];

// The best option for each start on a day. Options come best first, and may overlap, so each
// reaches only as far as the next one's start.
function startsOn(day, options, axis) {
  const best = new Map();
  for (const option of options.filter(({ time }) => data.time.days[time].includes(day))) {
    const [from, to] = axis.span(option.time);
    if (from < to && !best.has(from)) best.set(from, { option, from, to });
  }
  const starts = [...best.values()].sort((a, b) => a.from - b.from);
  return starts.map(({ option, from, to }, n) => ({ option, span: [from, Math.min(to, starts[n + 1]?.from ?? to)] }));
}

// The option as it would be in one room, or undefined if that room is not free for it.
function inRoom(option, room) {
  const cost = option.rooms.find(([free]) => free === room)?.[1];
  if (cost === undefined || room === option.room) return cost === undefined ? undefined : option;
  return { ...option, room, change: cost, rules: [] };
}

// A week shows every time. In a day, a room's row shows when that room would do, and the meeting's
// own rows show the rest.
function optionsFor({ kind, index, blocks, isMap }) {
  const { meeting, options } = picked;
  if (isMap) return options;
  const isDay = route().kind === "day";
  if (kind !== "room" || index === NOWHERE) {
    const isOwn = index === NOWHERE ? blocks.some((block) => block.meeting === meeting) : meetingsOf(kind, index).includes(meeting);
    return !isDay || isOwn ? options : [];
  }
  const here = options.map((option) => inRoom(option, index));
  if (!isDay) return options.map((option, n) => here[n] ?? option);
  return [...here.filter(Boolean), ...options.filter(({ feasible }) => !feasible && index === data.meeting.room[meeting])];
}

function obstacleName({ rule, inTheWay }) {
  const events = [...new Set(inTheWay.map((meeting) => data.meeting.event[meeting]))];
  if (rule || !events.length) return rule;
  return nameOf("event", events[0]) + (events.length > 1 ? ` and ${digits(events.length - 1)} more` : "");
}

function target(option, { kind, index, day, isMap }) {
  const { feasible, room, change: cost, time } = option;
  const isHere = option.slot === picked.slot && (!feasible || room === data.meeting.room[picked.meeting]);
  if (isHere && !isMap) return null;
  const note = feasible ? room >= 0 && (kind !== "room" || room !== index) && nameOf("room", room) : obstacleName(option);
  const label = feasible ? `${placeText(time, room)}, cost ${signed(cost)}` : `${whenText(time)}: ${option.reasons[0] ?? "not possible"}`;
  const explain = () => {
    if (picked.asked) return; // its suggestions stay until another place is clicked
    picked.shown = option;
    drawDetail();
  };
  const node = element(
    `button.target.${isHere ? "here" : feasible ? `fits.${toneOf(cost)}` : "blocked"}`,
    { type: "button", tabindex: "-1", title: label, "aria-label": label, "data-key": `target ${day} ${index} ${option.slot}`, "data-slot": `${option.slot}` },
    element("small", null, note),
    element("b", null, isHere ? "now" : feasible ? signed(cost) : "✕"),
  );
  Object.assign(node, { onclick: () => isHere || choose(option), onpointerenter: explain, onfocus: explain, onkeydown: stepAmongTargets });
  targets.set(node, option);
  return node;
}

hooks.strip = (strip, axis, place) => {
  if (!picked?.options) return [];
  return startsOn(strip.day, optionsFor(strip), axis).map(({ option, span }) => {
    const node = target(option, strip);
    return node && place(node, span);
  });
};

// A small week with nothing but the options, for where the view is not a week's grid.
function optionMap() {
  const grids = inWeeks(daysFor([])).map((days) => {
    const axis = axisFor(days, [picked.meeting].filter(isPlaced));
    axis.ticks = axis.ticks.map((tick) => ({ ...tick, label: tick.hours ? tick.hours.split("–")[0] : tick.label }));
    return columnGrid(axis, days.map((day) => ({ kind: "day", index: day, day, blocks: [], isMap: true })));
  });
  for (const grid of grids) {
    const days = [...grid.querySelectorAll("thead .tick")];
    days.forEach((heading, n) => (heading.textContent = n ? heading.textContent.replace(/^(...).*day$/, "$1") : ""));
  }
  return element("div.map", null, grids);
}

// Tab stops at one target of a grid, the best, and the arrow keys lead to the others.
function bestTarget(container) {
  const rank = (node) => (node.matches(".fits") ? targets.get(node).change : Number.MAX_SAFE_INTEGER);
  return [...container.querySelectorAll(".target")].reduce((best, node) => (best && rank(best) <= rank(node) ? best : node), null);
}

function markTabStops() {
  for (const container of [view, panel]) bestTarget(container)?.setAttribute("tabindex", "0");
}

const focusTargets = () => (bestTarget(view) ?? bestTarget(panel) ?? panel.querySelector("button")).focus();

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function stepAmongTargets(event) {
  if (!ARROWS[event.key] || event.altKey) return;
  event.preventDefault();
  const [[dx, dy], from] = [ARROWS[event.key], event.target.getBoundingClientRect()];
  const distance = (node) => {
    const { left, top } = node.getBoundingClientRect();
    const [x, y] = [left - from.left, top - from.top];
    const [ahead, aside] = [x * dx + y * dy, Math.abs(x * dy + y * dx)];
    return ahead > 1 ? ahead + 10 * aside : Infinity;
  };
  const others = [...event.target.closest("main, aside").querySelectorAll(".target")].map((node) => [distance(node), node]);
  const [far, next] = others.reduce((a, b) => (b[0] < a[0] ? b : a));
  if (far === Infinity) return;
  picked.asked = null;
  [event.target.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
}
