"use strict";
// Scales, axes and marks in SVG. Text only ever goes in through textContent.

function draw(parent, tag, attributes = {}, text = null) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

const SERIES = 8;
const colour = (index) => `color: var(--series-${index % SERIES})`;
const stroke = (index) => ({
  class: "curve",
  style: colour(index),
  "stroke-dasharray": ["none", "6 3", "2 3"][Math.floor(index / SERIES) % 3],
});
const format = (value) => value.toLocaleString("en", { maximumSignificantDigits: 7 });

function extent(values) {
  const known = values.filter((value) => value !== null);
  if (!known.length) return null;
  return [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

// An axis has `place`, from a value to the range 0 to 1, and the values to mark.
function linear(low, high, { whole = false, widen = true, label = format } = {}) {
  if (high <= low) [low, high] = [Math.max(0, low - 1), low + 1];
  const rough = Math.max((high - low) / 6, whole ? 1 : 0);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => unit * factor >= rough);
  if (widen) [low, high] = [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  const ticks = [];
  for (let n = Math.ceil(low / step); n * step <= high + step / 1e6; n++) ticks.push(n * step);
  return { place: (value) => (value - low) / (high - low), ticks, label };
}

// On log(1 + cost), so that a cost of 0 has a place.
function logarithmic(low, high) {
  if (high + 1 < 5 * (low + 1)) return linear(low, high, { whole: true });
  const factors = high > 2000 * (low + 1) ? [1] : [1, 2, 5];
  const round = [0];
  for (let unit = 1; round.at(-1) < high; unit *= 10) round.push(...factors.map((f) => f * unit));
  const first = round.findLastIndex((value) => value <= Math.max(0, low));
  const ticks = round.slice(first, round.findIndex((value) => value >= high) + 1);
  const [bottom, top] = [Math.log1p(ticks[0]), Math.log1p(ticks.at(-1))];
  return { place: (value) => (Math.log1p(value) - bottom) / (top - bottom), ticks, label: format };
}

// Replaces the holder's content with axes. `below` is room for marks under the plot itself.
function frame(holder, { title, across, up, xLabel, yLabel, height = 240, below = 0, left = 62 }) {
  holder.replaceChildren();
  const width = Math.max(240, holder.clientWidth); // a window can pass through no width at all
  const [right, top] = [width - 18, 10];
  const [bottom, floor] = [top + height, top + height + below];
  const svg = draw(holder, "svg", {
    width, viewBox: `0 0 ${width} ${floor + 42}`, role: "img", "aria-label": title,
  });
  const x = (value) => left + across.place(value) * (right - left);
  const y = (value) => bottom - up.place(value) * height;
  for (const tick of across.ticks) {
    draw(svg, "line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: floor });
    draw(svg, "text", { x: x(tick), y: floor + 17, "text-anchor": "middle" }, across.label(tick));
  }
  for (const tick of up.ticks) {
    draw(svg, "line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) });
    draw(svg, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, up.label(tick));
  }
  draw(svg, "text", { x: (left + right) / 2, y: floor + 36, "text-anchor": "middle" }, xLabel);
  const turned = `translate(12 ${top + height / 2}) rotate(-90)`;
  if (yLabel) draw(svg, "text", { transform: turned, "text-anchor": "middle" }, yLabel);
  return { svg, x, y, left, right, top, bottom };
}

// A path that holds each value until the next; points with no value are left out.
function stairs(plot, xs, ys) {
  const points = xs.map((x, index) => [x, ys[index]]).filter(([, y]) => y !== null);
  const step = ([x, y], index) =>
    index ? `H${plot.x(x)}V${plot.y(y)}` : `M${plot.x(x)} ${plot.y(y)}`;
  return points.map(step).join("");
}

function explain(holder, text) {
  holder.replaceChildren(Object.assign(document.createElement("p"), { textContent: text }));
}
