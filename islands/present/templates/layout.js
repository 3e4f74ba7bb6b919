// Where classes go in a grid: along an axis of periods or of the clock, and across it in lanes.

const HOUR = 60;
const USUAL_HOURS = [9 * HOUR, 17 * HOUR]; // a clock shows at least these

const MOST_TICKS = 24; // a day with more periods has a label for every few

// An axis has `tracks` equal steps, and labelled `ticks` that each cover some of them. `span(time)`
// gives the first track that a time fills and the one after its last, and `absent(day)` the spans
// in which that day has no periods.
function axisFor(days, meetings) {
  const times = [...new Set([...meetings.map((meeting) => data.meeting.time[meeting]), ...hooks.times()])];
  return data.onClock ? clockAxis(times) : periodAxis(days, times);
}

function periodAxis(days, times) {
  const slotsOf = new Map();
  for (const slot of days.flatMap(slotsOn)) {
    const period = data.slot.period[slot];
    slotsOf.set(period, [...(slotsOf.get(period) ?? []), slot]);
  }
  const all = [...slotsOf.keys()].sort((a, b) => a - b);
  const fine = all.length > MOST_TICKS;
  const step = fine ? (all.length > 2 * MOST_TICKS ? 4 : 2) : 1;
  const periods = fine ? withoutEmptyEnds(all, times, step) : all;
  const ticks = range(Math.ceil(periods.length / step)).map((n) => {
    const [from, period] = [n * step, periods[n * step]];
    const texts = slotsOf.get(period).map((slot) => data.slot.hours[slot]);
    const hours = new Set(fine ? texts.map((text) => text.split("–")[0]) : texts);
    const uneven = hours.size > 1; // its hours differ from day to day
    const afterBreak = from > 0 && periods[from - 1] < period - 1;
    const to = Math.min(from + step, periods.length);
    return { from, to, label: `${period}`, hours: !uneven && [...hours][0], uneven, afterBreak };
  });
  const before = remembered((period) => periods.filter((other) => other < period).length);
  const span = (time) => [before(data.time.from[time]), before(data.time.to[time])];
  const lacks = (day, track) => !slotsOf.get(periods[track]).some((slot) => data.slot.day[slot] === day);
  const absent = (day) => range(periods.length).filter((track) => lacks(day, track)).map((track) => [track, track + 1]);
  return { tracks: periods.length, ticks, span, absent: remembered(absent), fine };
}

// A day of quarter-hours may run from midnight to midnight, and be mostly empty.
function withoutEmptyEnds(periods, times, step) {
  const first = Math.min(...times.map((time) => data.time.from[time]));
  const last = Math.max(...times.map((time) => data.time.to[time]));
  const from = Math.floor(periods.filter((period) => period < first).length / step) * step;
  const to = Math.ceil(periods.filter((period) => period < last).length / step) * step;
  const start = Math.max(0, Math.min(from, periods.length - MOST_TICKS - (periods.length % step)));
  return from < to ? periods.slice(start, Math.max(to, start + MOST_TICKS)) : periods;
}

function clockAxis(times) {
  const minutes = [...USUAL_HOURS, ...times.flatMap((time) => [data.time.from[time], data.time.to[time]])];
  const first = Math.floor(Math.min(...minutes) / HOUR);
  const hours = Math.ceil(Math.max(...minutes) / HOUR) - first;
  const step = [5, 1].find((length) => minutes.every((minute) => minute % length === 0));
  const tracks = (hours * HOUR) / step;
  const track = (minute) => Math.min(Math.max(Math.round((minute - first * HOUR) / step), 0), tracks);
  const ticks = range(hours).map((n) => ({
    from: track((first + n) * HOUR),
    to: track((first + n + 1) * HOUR),
    label: `${first + n}:00`.padStart(5, "0"),
  }));
  const span = (time) => [track(data.time.from[time]), track(data.time.to[time])];
  return { tracks, ticks, span, absent: () => [], fine: true };
}

// Classes of one day that overlap are put side by side, those of earlier weeks first. Each block
// starts in `lane` of `lanes`, and is `width` lanes wide where nothing is in its way.
function blocksOf(meetings, axis) {
  const blocks = meetings.map((meeting) => {
    const time = data.meeting.time[meeting];
    const [from, to] = axis.span(time);
    return { meeting, from, to, week: weeksOf(time)[0] };
  });
  blocks.sort((a, b) => a.from - b.from || a.week - b.week || b.to - a.to || a.meeting - b.meeting);
  let lanes = [];
  for (const block of blocks) {
    if (lanes.every((lane) => lane.at(-1).to <= block.from)) {
      shareOut(lanes);
      lanes = [];
    }
    const free = lanes.find((lane) => lane.at(-1).to <= block.from);
    if (free) free.push(block);
    else lanes.push([block]);
  }
  shareOut(lanes);
  return blocks;
}

function shareOut(lanes) {
  lanes.forEach((own, lane) => {
    for (const block of own) {
      const isClear = (others) => others?.every((other) => other.to <= block.from || block.to <= other.from);
      let width = 1;
      while (isClear(lanes[lane + width])) width++;
      Object.assign(block, { lane, lanes: lanes.length, width });
    }
  });
}

const laneCount = (blocks) => blocks.reduce((most, block) => Math.max(most, block.lanes), 1);

// The width in pixels that a day's column needs for its heading and cards to be read.
function columnWidth({ day, blocks }) {
  const heading = Math.min(1.35 * longestWord(dayName(day)) + 6, WIDEST_WORD);
  const needed = (most, { meeting, lanes, width }) => Math.max(most, (cardWidth(meeting) * lanes) / width);
  return Math.ceil(blocks.reduce(needed, Math.max(heading, NARROWEST_TICK)));
}

// Puts a node in a CSS grid. `rows` and `columns` are [first, after last] tracks, from 0.
function placed(node, rows, columns) {
  node.style.gridArea = [rows[0], columns[0], rows[1], columns[1]].map((track) => track + 1).join("/");
  return node;
}
