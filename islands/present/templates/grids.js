// The two shapes of grid. Each is made of strips: a strip is the `blocks` of one `day` in the week
// of one `kind` and `index`. They are tables so that their headings are repeated in print.

const MANY_ROWS = 200; // beyond which only those on the screen are laid out
const NARROWEST_TICK = 76; // pixels
const ROW_LABELS_WIDTH = 190; // pixels, with the margins
const SMALLER_TYPE = 0.93; // of the cards in a row
const rem = (pixels) => `${pixels / 15}rem`; // so that widths shrink with the type, in print

function tickHeading({ label, hours, afterBreak }) {
  const tag = afterBreak ? "div.tick.after-break" : "div.tick";
  return element(tag, null, element("b", null, label), hours && element("small", null, hours));
}

function closure(kind, time) {
  const text = closureText(kind, time);
  const label = (kind === "room" || isPartial(time)) && element("small", null, text);
  return element(isPartial(time) ? "div.closed.partly" : "div.closed", { title: text }, label);
}

// A strip's nodes, each handed to `place` with the tracks that it covers and, if it is a class, its block.
function contents(strip, axis, place) {
  const { kind, index, day, blocks } = strip;
  const closures = closuresOf(kind, index, day).filter((time) => axis.span(time)[0] < axis.span(time)[1]);
  closures.sort((a, b) => isPartial(b) - isPartial(a)); // what is always closed is drawn on top
  return [
    closures.map((time) => place(closure(kind, time), axis.span(time))),
    axis.absent(day).map((span) => place(element("div.absent"), span)),
    hooks.strip(strip, axis, place),
    blocks.map((block) => {
      const { meeting, from, to } = block;
      const withHours = axis.fine || axis.ticks.slice(from, to).some((tick) => tick.uneven);
      return place(element("div.block", null, card(meeting, kind, index, withHours)), [from, to], block);
    }),
  ];
}

function gridTable(shape, axis, style, head, rows) {
  return element(
    `table.grid.${shape}${data.onClock ? ".clock" : axis.fine ? ".fine" : ""}`,
    { style: `--tracks: ${axis.tracks}; --ticks: ${axis.ticks.length}; ${style}` },
    element("thead", null, element("tr", null, head)),
    element("tbody", null, rows.map((cells) => element("tr", null, cells))),
  );
}

// Time runs down the page, and each strip is a day.
function columnGrid(axis, strips) {
  const columns = strips.map((strip, n) => {
    const place = (node, span, block) => {
      if (block) {
        node.style.marginLeft = `${(100 * block.lane) / block.lanes}%`;
        node.style.width = `${(100 * block.width) / block.lanes}%`;
      }
      return placed(node, span, [n + 1, n + 2]);
    };
    const [closed, absent, ...cards] = contents(strip, axis, place);
    const lines = axis.ticks.map(({ from, to, afterBreak }) =>
      place(element(afterBreak ? "div.cell.after-break" : "div.cell"), [from, to]),
    );
    return element("div.column", { role: "group", "aria-label": dayName(strip.day) }, closed, absent, lines, cards);
  });
  const ticks = axis.ticks.map((tick) => placed(tickHeading(tick), [tick.from, tick.to], [0, 1]));
  const names = [data.onClock ? "Time" : "Period", ...strips.map(({ day }) => dayName(day))];
  const least = strips.map(columnWidth);
  const shares = strips.map(({ blocks }) => (laneCount(blocks) + 1) / 2); // a crowded day is wider
  const widths = shares.map((share, n) => `minmax(${rem(least[n])}, ${share}fr)`).join(" ");
  const track = (...nodes) => element("td", null, element("div.track", null, nodes));
  const head = track(names.map((name) => element("div.tick", null, name)));
  return gridTable("week", axis, `--least: ${rem(sum(least))}; --columns: ${widths}`, head, [track(ticks, columns)]);
}

// The width in pixels that each track of the rows needs for their cards to be read. A period is
// as wide as its own cards need, but the steps of a clock must all be alike.
function trackWidths(axis, strips) {
  const perTick = axis.ticks.length / axis.tracks;
  const widths = range(axis.tracks).map(() => NARROWEST_TICK * perTick);
  for (const { meeting, from, to } of strips.flatMap(({ blocks }) => blocks)) {
    const needed = Math.min((SMALLER_TYPE * cardWidth(meeting)) / (to - from), (WIDEST_WORD + CARD_PADDING) * perTick);
    for (let track = from; track < to; track++) widths[track] = Math.max(widths[track], needed);
  }
  return axis.fine ? widths.fill(Math.max(...widths)) : widths;
}

// The columns of a row, and the lines between its ticks. Where there is room, they are evened out.
function trackStyle(axis, least, room) {
  let even = room / least.length;
  for (const [n, width] of [...least].sort((a, b) => b - a).entries()) {
    if (width > even) even -= (width - even) / Math.max(least.length - n - 1, 1);
  }
  const widths = least.map((width) => Math.max(width, even));
  const lines = axis.ticks.map(({ to }) => {
    const at = `${(100 * sum(widths.slice(0, to))) / sum(widths)}%`;
    return `transparent 0 calc(${at} - 1px), var(--line) 0 ${at}`;
  });
  const columns = widths.map((width) => `minmax(0, ${width}fr)`).join(" ");
  return `--least: ${rem(sum(least))}; --columns: ${columns}; --lines: linear-gradient(to right, ${lines})`;
}

// Time runs across the page, and each strip is a row with a `heading`.
function rowGrid(axis, corner, strips) {
  const rows = strips.map((strip) => {
    const all = [0, laneCount(strip.blocks)];
    const place = (node, span, block) => placed(node, block?.lanes > 1 ? [block.lane, block.lane + 1] : all, span);
    const track = element("div.track", null, contents(strip, axis, place));
    return [element("th", { scope: "row" }, strip.heading), element("td", null, track)];
  });
  const ticks = axis.ticks.map((tick) => placed(tickHeading(tick), [0, 1], [tick.from, tick.to]));
  const head = [corner, element("div.track", null, ticks)].map((cell) => element("th", { scope: "col" }, cell));
  const shape = rows.length > MANY_ROWS ? "across.long" : "across";
  const word = Math.max(...rows.map(([heading]) => longestWord(heading.firstChild.textContent)));
  const labels = rem(1.2 * Math.min(word, WIDEST_WORD) + CARD_PADDING);
  const style = `${trackStyle(axis, trackWidths(axis, strips), view.clientWidth - ROW_LABELS_WIDTH)}; --word: ${labels}`;
  return gridTable(shape, axis, style, head, rows);
}

function withLegend(...grids) {
  const key = (selector, text) =>
    grids.some((grid) => grid.querySelector(`.track ${selector}`)) && [element(`i${selector.split(":")[0]}`), text];
  const keys = [key(".closed:not(.partly)", "Unavailable"), key(".closed.partly", "Unavailable in some weeks")];
  return [grids.map((grid) => element("div.scroll", null, grid)), keys.some(Boolean) && element("p.legend", null, keys)];
}
