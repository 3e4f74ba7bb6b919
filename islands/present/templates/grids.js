// The two shapes of grid. Each is made of strips: a strip is the `blocks` of one `day` in the week
// of one `kind` and `index`. They are tables so that their headings are repeated in print.

const MANY_ROWS = 200; // beyond which only those on the screen are laid out

function tickHeading({ label, hours, afterBreak }) {
  const tag = afterBreak ? "div.tick.after-break" : "div.tick";
  return element(tag, null, element("b", null, label), hours && element("small", null, hours));
}

// A strip's nodes, each handed to `place` with the tracks that it covers and, if it is a class, its block.
function contents({ kind, index, day, blocks }, axis, place) {
  const closures = closuresOf(kind, index).filter((time) => data.time.days[time].includes(day));
  const closed = closures.map(axis.span).filter(([from, to]) => from < to);
  const absent = axis.ticks.filter(({ on }) => on?.includes(day) === false);
  return [
    closed.map((span) => place(element("div.closed", { title: "Unavailable" }), span)),
    absent.map(({ from, to }) => place(element("div.absent"), [from, to])),
    blocks.map((block) => {
      const { meeting, from, to } = block;
      const withHours = data.onClock || axis.ticks.slice(from, to).some((tick) => tick.uneven);
      return place(element("div.block", null, card(meeting, kind, index, withHours)), [from, to], block);
    }),
  ];
}

function gridTable(shape, axis, style, head, rows) {
  return element(
    `table.grid.${shape}${data.onClock ? ".clock" : ""}`,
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
    const [closed, absent, cards] = contents(strip, axis, place);
    const lines = axis.ticks.map(({ from, to, afterBreak }) =>
      place(element(afterBreak ? "div.cell.after-break" : "div.cell"), [from, to]),
    );
    return element("div.column", { role: "group", "aria-label": dayName(strip.day) }, closed, absent, lines, cards);
  });
  const ticks = axis.ticks.map((tick) => placed(tickHeading(tick), [tick.from, tick.to], [0, 1]));
  const names = [data.onClock ? "Time" : "Period", ...strips.map(({ day }) => dayName(day))];
  const shares = strips.map(({ blocks }) => (laneCount(blocks) + 1) / 2); // a crowded day is wider
  const widths = shares.map((share) => `minmax(0, ${share}fr)`).join(" ");
  const track = (...nodes) => element("td", null, element("div.track", null, nodes));
  const head = track(names.map((name) => element("div.tick", null, name)));
  return gridTable("week", axis, `--shares: ${sum(shares)}; --columns: ${widths}`, head, [track(ticks, columns)]);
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
  return gridTable(rows.length > MANY_ROWS ? "across.long" : "across", axis, "", head, rows);
}

function withLegend(grid) {
  const legend = grid.querySelector(".closed") && element("p.legend", null, element("i.closed"), "Unavailable");
  return [element("div.scroll", null, grid), legend];
}
