// The meeting that is picked, and what can be done with it.

// { meeting, previous, slot, options, shown, asked, suggestions }. `previous` was picked just before it.
// `shown` is the option that the panel explains, and `asked` the one that the suggestions are for.
// The lists are null until the server answers.
let picked = null;

const isPlaced = (meeting) => data.meeting.time[meeting] !== NOWHERE;
const cardOf = (meeting) => view.querySelector(`[data-meeting="${meeting}"]`);

function whenText(time) {
  const days = data.time.days[time].map((day) => data.day.id[day]).join(", ");
  return `${days} ${timeName(time).replace("Period", "period")}${data.onClock && data.time.weeks[time] ? `, ${weeksPhrase(time)}` : ""}`;
}

const placeText = (time, room) => whenText(time) + (room >= 0 ? ` in ${nameOf("room", room)}` : "");

async function pick(meeting) {
  const previous = picked?.meeting === meeting ? picked.previous : picked?.meeting;
  const own = (picked = { meeting, previous, options: null, shown: null, suggestions: null });
  const answer = ask("options", { meeting });
  for (const node of view.querySelectorAll(".target")) node.remove();
  markCards();
  drawPanel();
  try {
    Object.assign(own, await answer);
  } catch (error) {
    complain(error);
    if (picked === own) picked = null;
  }
  if (picked && picked !== own) return;
  // The grid may grow to hold the options, and the card must stay under the pointer.
  const top = () => cardOf(meeting)?.getBoundingClientRect().top;
  const before = top();
  draw();
  if (top() - before) scrollBy(0, top() - before);
}

function letGo() {
  const { meeting } = picked;
  picked = null;
  draw();
  focusCard(meeting);
}

function focusCard(meeting) {
  const card = cardOf(meeting);
  focusOn(card ?? view.querySelector("h2"));
  card?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

// From a list, where the meeting may be in none of the weeks on the screen.
async function pickAndShow(meeting) {
  const { kind, index } = route();
  const isInView = kind !== "day" && !REPORTS[kind] && index >= 0 && meetingsOf(kind, index).includes(meeting);
  await pick(meeting);
  if (!isInView && !cardOf(meeting)) location.hash = addressOf(...weeksAround(meeting)[0]);
  else if (picked) focusTargets();
}

// Whose weeks say most about where a meeting can go, as [kind, index].
function weeksAround(meeting) {
  const [event, room] = [data.meeting.event[meeting], data.meeting.room[meeting]];
  return [
    ...(data.event.groups[event] ?? []).slice(0, MOST_NAMED).map((group) => ["student", group]),
    ...peopleOf("teacher")[event].slice(0, MOST_NAMED).map((teacher) => ["teacher", teacher]),
    ...(room >= 0 ? [["room", room]] : []),
    ["event", event],
  ];
}

function markCards() {
  const inTheWay = new Set(picked?.shown?.inTheWay);
  document.body.classList.toggle("picking", Boolean(picked));
  for (const card of view.querySelectorAll("[data-meeting]")) {
    const meeting = Number(card.dataset.meeting);
    card.ariaPressed = `${meeting === picked?.meeting}`;
    card.classList.toggle("in-the-way", inTheWay.has(meeting) && meeting !== picked.meeting);
  }
}

// The whole card is a button, so its links become text. The panel has them.
hooks.card = (node, meeting) => {
  for (const anchor of node.querySelectorAll("a")) anchor.removeAttribute("href");
  Object.assign(node, { role: "button", tabIndex: 0 });
  Object.assign(node.dataset, { meeting, key: `meeting ${meeting}` });
  const toggle = () => (picked?.meeting === meeting ? letGo() : pick(meeting));
  node.onclick = async () => {
    await toggle();
    if (picked && phone.matches) cardOf(meeting)?.scrollIntoView({ block: "nearest" });
  };
  node.onkeydown = async (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    await toggle();
    if (picked) focusTargets();
  };
  return node;
};

hooks.unplaced = (meeting) => button(`Place ${meetingName(meeting)}`, () => pickAndShow(meeting), { class: "place" });

// Moves the picked meeting there, or else explains what is in the way and what would free it.
async function choose(option) {
  const [own, { room }] = [picked, option];
  if (editsUnderWay) return; // the second half of a double click
  if (option.feasible) return edit("move", { meeting: own.meeting, time: option.slot, room: room >= 0 ? room : null });
  Object.assign(own, { shown: option, asked: option, suggestions: null });
  drawDetail();
  focusOn(panel.querySelector("#detail"));
  panel.querySelector("#detail").scrollIntoView({ block: "nearest" });
  const { suggestions } = await ask("suggestions", { meeting: own.meeting, time: option.slot }).catch((error) => {
    complain(error);
    return { suggestions: [] };
  });
  if (picked !== own || own.asked !== option) return;
  own.suggestions = suggestions;
  drawDetail();
}

// If they cannot be swapped, the time that was aimed at is explained.
function swapWith(other) {
  const { meeting, options } = picked;
  const there = options?.find(({ time }) => data.time.from[time] === data.time.from[data.meeting.time[other]] && `${data.time.days[time]}` === `${daysOf(other)}`);
  const onRefusal = (error) => {
    complain(error);
    if (picked?.meeting === meeting && there && !there.feasible) choose(there);
  };
  return edit("swap", { meeting, other }, { onRefusal });
}

const setLock = (meetings, part, locked) => edit(locked ? "lock" : "unlock", { meetings, part }, { keep: true });
