"use strict";
// Puts a chart's marks in place, as charts/chart.py describes them. Text only ever goes in through
// textContent.

function draw(parent, tag, attributes = {}, text = null) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

function append(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const SHAPES = {
  circle: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0",
  square: "m-3 -3h6v6h-6z",
  triangle: "m0 -4.5l4 7.5h-8z",
  diamond: "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
  wedge: "m0 4.5l4 -7.5h-8z",
  cross: "m-3.5 -3.5l7 7m0 -7l-7 7",
};
// Black would vanish on a dark screen.
const ink = ([, colour]) => `color: ${colour === "#000000" ? "var(--ink)" : colour}`;
const dashes = (series) => series[2].map((length) => 2 * length).join(" ") || "none";

function drawMark(svg, series, [kind, , xs, ys, ys2], x, y) {
  const stairs = (heights) => xs.flatMap((at, n) =>
    [...(n ? [[at, heights[n - 1]]] : []), [at, heights[n]]]).map(([a, b]) => `${x(a)} ${y(b)}`);
  const path = (d, more = {}) => draw(svg, "path", { class: kind, style: ink(series), d, ...more });
  if (!xs.length) return;
  if (kind === "steps") path(`M${stairs(ys).join("L")}`, { "stroke-dasharray": dashes(series) });
  else if (kind === "band") path(`M${[...stairs(ys), ...stairs(ys2).reverse()].join("L")}z`);
  else xs.forEach((at, n) => {
    const rest = kind === "links" ? `V${y(ys2[n])}` : SHAPES[kind === "dots" ? series[3] : "cross"];
    draw(path(`M${x(at)} ${y(ys[n])}${rest}`), "title", {}, `${series[0]}: ${ys[n] ?? "infeasible"}`);
  });
}

function drawLegend(holder, everySeries) {
  const legend = append(holder, "ul", { className: "legend" });
  for (const series of everySeries) {
    const entry = append(legend, "li");
    const swatch = draw(entry, "svg", { width: 44, height: 12, style: ink(series), "aria-hidden": true });
    draw(swatch, "path", { class: "swatch", d: "M0 6H44", "stroke-dasharray": dashes(series) });
    draw(swatch, "path", { fill: "currentColor", d: `M22 6${SHAPES[series[3]]}` });
    append(entry, "span", { textContent: series[0] });
  }
}

let printing = false; // a chart is then drawn narrow, so that its text is not scaled down

// Replaces the holder's content. `isShown` is asked about each series, by its place.
function drawChart(holder, chart, isShown = () => true) {
  holder.replaceChildren();
  const { across, up } = chart;
  const ticks = [...up.ticks, ...(chart.lane ? [[null, "infeasible"]] : [])];
  const width = printing ? 400 : Math.max(240, holder.clientWidth); // a window may have no width
  const left = 28 + 6.6 * Math.max(2, ...ticks.map(([, text]) => text.length));
  const [right, top] = [width - 18, chart.lane ? 36 : 10];
  const bottom = top + 230;
  const scale = up.logarithmic ? Math.log1p : Number;
  const x = (value) => +(left + (value - across.low) / (across.high - across.low) * (right - left)).toFixed(1);
  const y = (value) => value === null ? 16 :
    +(bottom - (scale(value) - scale(up.low)) / (scale(up.high) - scale(up.low)) * (bottom - top)).toFixed(1);

  const svg = draw(holder, "svg", {
    class: "plot", viewBox: `0 0 ${width} ${bottom + 42}`, role: "img", "aria-label": chart.title,
  });
  if (chart.lane) draw(svg, "rect", { class: "lane", x: left, y: 4, width: right - left, height: 24 });
  for (const [value, text] of across.ticks) {
    draw(svg, "line", { class: "grid", x1: x(value), x2: x(value), y1: top, y2: bottom });
    draw(svg, "text", { x: x(value), y: bottom + 17, "text-anchor": "middle" }, text);
  }
  for (const [value, text] of ticks) {
    draw(svg, "line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) });
    draw(svg, "text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, text);
  }
  draw(svg, "text", { x: (left + right) / 2, y: bottom + 36, "text-anchor": "middle" }, across.label);
  const turned = `translate(12 ${(top + bottom) / 2}) rotate(-90)`;
  draw(svg, "text", { transform: turned, "text-anchor": "middle" }, up.label);
  for (const mark of chart.marks) if (isShown(mark[1])) drawMark(svg, chart.series[mark[1]], mark, x, y);
  drawLegend(holder, chart.series.filter((_, place) => isShown(place)));
  append(holder, "p", { className: "quiet", textContent: chart.caption });
}
