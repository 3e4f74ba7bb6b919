// Where classes go in a grid: along an axis of periods or of the clock, and across it in lanes.

const HOUR = 60;
const USUAL_HOURS = [9 * HOUR, 17 * HOUR]; // a clock shows at least these

// An axis has `tracks` equal steps, and labelled `ticks` that each cover some of them. `span(time)`
// gives the first track that a time fills, and the one after its last.
const axisFor = (days, meetings) => (data.onClock ? clockAxis(meetings) : periodAxis(days));

function periodAxis(days) {
  const slots = days.flatMap(slotsOn);
  const periods = [...new Set(slots.map((slot) => data.slot.period[slot]))].sort((a, b) => a - b);
  const ticks = periods.map((period, track) => {
    const own = slots.filter((slot) => data.slot.period[slot] === period);
    const hours = new Set(own.map((slot) => data.slot.hours[slot]));
    const on = own.map((slot) => data.slot.day[slot]);
    const uneven = hours.size > 1; // its hours differ from day to day
    const afterBreak = track > 0 && periods[track - 1] < period - 1;
    const label = `${period}`;
    return { from: track, to: track + 1, label, hours: !uneven && [...hours][0], uneven, afterBreak, on };
  });
  const span = (time) => [periods.indexOf(data.time.from[time]), periods.indexOf(data.time.to[time] - 1) + 1];
  return { tracks: periods.length, ticks, span };
}

function clockAxis(meetings) {
  const times = [...new Set(meetings.map((meeting) => data.meeting.time[meeting]))];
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
  return { tracks, ticks, span: (time) => [track(data.time.from[time]), track(data.time.to[time])] };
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

// Puts a node in a CSS grid. `rows` and `columns` are [first, after last] tracks, from 0.
function placed(node, rows, columns) {
  node.style.gridArea = [rows[0], columns[0], rows[1], columns[1]].map((track) => track + 1).join("/");
  return node;
}
