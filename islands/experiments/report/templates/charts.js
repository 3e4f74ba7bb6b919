// The four charts, and the controls that choose what they show.

const byId = (id) => document.getElementById(id);
const scenarios = JSON.parse(byId("data").textContent);
const TIME = "Search time (s)";
// A configuration keeps its colour from one instance to the next.
const labels = [...new Set(scenarios.flatMap((c) => c.samples.map((sample) => sample.label)))];
const series = new Map(labels.map((label, index) => [label, index]));
const chosen = new Map();
let scenario, views;

const isShown = (sample, index) => chosen.get(sample.label) ?? index < SERIES;
const shown = () => scenario.samples.filter(isShown);
const timeAxis = (end = scenario.end) => linear(0, end, { widen: false });
const costAxis = (range) =>
  byId("logarithmic").checked ? logarithmic(...range) : linear(...range, { whole: true });

function drawConvergence(holder) {
  const range = extent(shown().flatMap((sample) => [...sample.low, ...sample.median, ...sample.high]));
  if (!range) return explain(holder, "Too few of the runs shown have a feasible timetable.");
  const plot = frame(holder, {
    title: "Convergence", across: timeAxis(), up: costAxis(range), xLabel: TIME, yLabel: scenario.measure,
  });
  for (const sample of shown()) {
    const index = series.get(sample.label);
    const last = sample.median.length - 1;
    // Where the upper quartile is still infeasible, the band runs off the top.
    const points = (values, known) => values.flatMap((value, n) => known[n] === null ? [] :
      `${plot.x((scenario.end * n) / last)},${value === null ? plot.top : plot.y(value)}`);
    const outline = [...points(sample.low, sample.low), ...points(sample.high, sample.low).reverse()];
    draw(plot.svg, "polygon", { class: "band", style: colour(index), points: outline.join(" ") });
    const median = points(sample.median, sample.median);
    draw(draw(plot.svg, "polyline", { ...stroke(index), points: median.join(" ") }), "title", {}, sample.label);
    if (sample.median[last] === null) continue;
    draw(plot.svg, "circle", {
      fill: "currentColor", style: colour(index), cx: plot.right, cy: plot.y(sample.median[last]), r: 3,
    });
  }
}

function quantile(sorted, share) {
  const place = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

function drawDistribution(holder) {
  const samples = shown();
  const range = extent(samples.flatMap((sample) => sample.costs));
  if (!range) return explain(holder, "None of the runs shown is feasible.");
  const row = Math.max(46, 240 / samples.length);
  const plot = frame(holder, {
    title: "Final costs", across: linear(...range, { whole: true }), up: { ticks: [] },
    xLabel: "Soft cost", height: row * samples.length, left: 18,
  });
  samples.forEach(({ label, costs, runs }, place) => {
    const group = draw(plot.svg, "g", { style: colour(series.get(label)) });
    const [middle, half] = [plot.top + row * (place + 0.5) + 8, Math.min(18, row / 4)];
    const failed = runs > costs.length ? `: ${runs - costs.length} of ${runs} runs infeasible` : "";
    draw(group, "text", { x: plot.left + 4, y: middle - half - 6 }, label + failed);
    if (!costs.length) return;
    const [low, median, high] = [0.25, 0.5, 0.75].map((share) => plot.x(quantile(costs, share)));
    draw(group, "rect", { class: "box", x: low, width: high - low, y: middle - half, height: 2 * half });
    draw(group, "path", { class: "curve", d: `M${median} ${middle - half}v${2 * half}` });
    costs.forEach((cost, n) => {
      const spread = ((n * 0.618 + 0.5) % 1) * 2 - 1; // so that equal costs do not hide each other
      const at = { cx: plot.x(cost), cy: middle + spread * (half - 3) };
      draw(draw(group, "circle", { class: "dot", r: 3, ...at }), "title", {}, format(cost));
    });
  });
}

function drawTimeToTarget(holder) {
  const target = byId("target").selectedIndex - 1;
  const timesOf = (sample) => (target < 0 ? sample.feasible : sample.reached[target]);
  // Feasibility often comes in the first hundredth of a run.
  const latest = extent(shown().flatMap(timesOf))?.[1];
  const end = latest ? Math.max(latest, Math.min(scenario.end, latest * 1.2)) : scenario.end;
  const up = linear(0, 1, { label: (share) => `${Math.round(share * 100)}%` });
  const plot = frame(holder, {
    title: "Time to target", across: timeAxis(end), up, xLabel: TIME, yLabel: "Runs at the target",
  });
  for (const sample of shown()) {
    const [times, runs] = [timesOf(sample), target < 0 ? sample.runs : sample.traced];
    if (!runs) continue;
    const shares = [0, ...times.map((_, n) => (n + 1) / runs), times.length / runs];
    const d = stairs(plot, [0, ...times, end], shares);
    const curve = draw(plot.svg, "path", { ...stroke(series.get(sample.label)), d });
    draw(curve, "title", {}, `${sample.label}: ${times.length} of ${runs} runs`);
  }
}

function drawIslands(holder) {
  const view = views[byId("run").selectedIndex];
  byId("migrants").textContent = view?.curves.length ? describeMigrants(view) : "";
  if (!view?.curves.length) return explain(holder, "There is no progress to show.");
  const range = extent(view.curves.flatMap((curve) => curve.height));
  const end = extent(view.curves.flatMap((curve) => curve.seconds))[1] || scenario.end;
  const lane = view.curves.length > 4 ? 16 : 28;
  const plot = frame(holder, {
    title: "Islands and migrations", across: timeAxis(end), up: range ? costAxis(range) : { ticks: [] },
    xLabel: TIME, yLabel: scenario.measure, height: 184, below: lane * view.curves.length + 12,
  });
  if (!range) draw(plot.svg, "text", { x: plot.left + 8, y: 30 }, "This run was never feasible.");
  const lanes = new Map(view.curves.map(({ island }, n) => [island, plot.bottom + 8 + lane * (n + 0.5)]));
  for (const { island, seconds, height } of view.curves) {
    const [y, name] = [lanes.get(island), `Island ${island}`];
    const curve = draw(plot.svg, "path", { ...stroke(island), d: stairs(plot, seconds, height) });
    draw(curve, "title", {}, name);
    draw(plot.svg, "path", { ...stroke(island), d: `M${plot.left} ${y}H${plot.x(seconds.at(-1))}` });
    draw(plot.svg, "text", { x: plot.left - 6, y: y + 4, "text-anchor": "end" }, name);
  }
  for (const [seconds, source, target, accepted, cost] of view.migrations) {
    const [x, from, to] = [plot.x(seconds), lanes.get(source), lanes.get(target)];
    const mark = draw(plot.svg, "g", accepted ?
      { class: "migration", style: colour(source) } : { class: "migration refused" });
    draw(mark, "line", { x1: x, x2: x, y1: from, y2: accepted ? to : from + (to - from) / 4 });
    if (accepted) draw(mark, "circle", { cx: x, cy: to, r: 2.5 });
    const outcome = accepted ? "accepted" : "refused";
    draw(mark, "title", {}, `${seconds} s: island ${source} to ${target}, cost ${cost}, ${outcome}`);
  }
}

function describeMigrants({ islands, curves, offered, accepted, migrations }) {
  const cut = curves.length < islands ? ` The first ${curves.length} of ${islands} are drawn.` : "";
  if (!offered) return `Each island's best timetable.${cut} There were no migrations.`;
  const thinned = migrations.length < offered ? `; ${migrations.length} are drawn` : "";
  return `Each island's best timetable.${cut} Below, a dot is a migrant accepted, in its source's ` +
    `colour, and a grey stub one refused. ${accepted} of ${offered} were accepted${thinned}.`;
}

function redraw() {
  drawConvergence(byId("convergence"));
  drawDistribution(byId("distribution"));
  drawTimeToTarget(byId("time-to-target"));
  drawIslands(byId("islands"));
}

function fill(select, texts, selected = 0) {
  select.replaceChildren(...texts.map((text) => new Option(text)));
  select.selectedIndex = selected;
}

function listRuns() {
  views = shown().flatMap((sample) => sample.views.map((view) => ({ ...view, label: sample.label })));
  const name = ({ label, seed, soft, middle }) =>
    `${label}, seed ${seed}: ${soft ?? "infeasible"}${middle ? " (median)" : ""}`;
  fill(byId("run"), views.map(name), views.findIndex((view) => view.middle));
}

function legendEntry(sample, index) {
  const entry = document.createElement("label");
  const box = Object.assign(document.createElement("input"), { type: "checkbox" });
  box.checked = isShown(sample, index);
  box.onchange = () => {
    chosen.set(sample.label, box.checked);
    listRuns();
    redraw();
  };
  entry.append(box);
  const swatch = draw(entry, "svg", { width: 22, height: 8, "aria-hidden": true });
  draw(swatch, "path", { ...stroke(series.get(sample.label)), d: "M0 4H22" });
  entry.append(sample.label);
  return entry;
}

function chooseScenario() {
  scenario = scenarios[byId("scenario").selectedIndex];
  byId("legend").replaceChildren(...scenario.samples.map(legendEntry));
  const costs = scenario.targets.map((cost) => `soft cost ${format(cost)}${cost ? " or less" : ""}`);
  fill(byId("target"), ["any feasible timetable", ...costs], Math.ceil(costs.length / 2));
  listRuns();
  redraw();
}

fill(byId("scenario"), scenarios.map(({ instance, budget }) => `${instance}, ${budget}`));
byId("scenario").onchange = chooseScenario;
for (const id of ["logarithmic", "target", "run"]) byId(id).onchange = redraw;
window.onresize = redraw;
chooseScenario();
