// Dragging a card onto a place to move it, or onto another card to swap the two.
// A finger drags only the card that is picked, so that it can still scroll the page.

const DRAG_PIXELS = 6;
const EDGE_PIXELS = 40; // within which the page scrolls
let drag = null; // { meeting, x, y, ghost, over, ready }

// A place where the meeting fits wins over a card that stands in it, as in another week.
function dropAt(x, y) {
  const under = document.elementsFromPoint(x, y);
  const place = under.find((node) => targets.has(node) && !node.matches(".here"));
  const card = under.find((node) => node.dataset?.meeting);
  if (card && Number(card.dataset.meeting) !== drag.meeting && !place?.matches(".fits")) return card;
  return place;
}

function endDrag() {
  drag?.ghost?.remove();
  drag?.over?.classList.remove("over");
  document.body.classList.remove("dragging");
  drag = null;
}

function scrollAtEdges({ clientX: x, clientY: y }) {
  const push = (at, low, high) => (at < low + EDGE_PIXELS ? -12 : at > high - EDGE_PIXELS ? 12 : 0);
  const scroller = document.elementFromPoint(x, y)?.closest(".scroll");
  const box = scroller?.getBoundingClientRect();
  scroller?.scrollBy(push(x, box.left, box.right), push(y, box.top, box.bottom));
  scrollBy(0, push(y, bar.getBoundingClientRect().bottom, innerHeight));
}

view.addEventListener("pointerdown", (event) => {
  const meeting = Number(event.target.closest(".grid [data-meeting]")?.dataset.meeting);
  const mayDrag = event.pointerType !== "touch" || meeting === picked?.meeting;
  if (meeting >= 0 && event.button === 0 && mayDrag) drag = { meeting, x: event.clientX, y: event.clientY };
});

addEventListener("pointermove", (event) => {
  if (!drag || (!drag.ghost && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < DRAG_PIXELS)) return;
  if (!drag.ghost) {
    drag.ghost = element("div.ghost", { style: `--hue: ${hueOf(data.meeting.event[drag.meeting])}` }, meetingName(drag.meeting));
    drag.ready = picked?.meeting === drag.meeting && picked.options ? null : pick(drag.meeting);
    document.body.append(drag.ghost);
    document.body.classList.add("dragging");
  }
  drag.ghost.style.translate = `${event.clientX + 10}px ${event.clientY + 10}px`;
  drag.over?.classList.remove("over");
  drag.over = dropAt(event.clientX, event.clientY);
  drag.over?.classList.add("over");
  scrollAtEdges(event);
});

addEventListener("pointerup", async ({ clientX, clientY }) => {
  const own = drag;
  if (!own?.ghost) return endDrag();
  // The browser follows a drag with a click, on whatever holds both of its ends.
  const swallow = (event) => event.stopPropagation();
  addEventListener("click", swallow, true);
  setTimeout(() => removeEventListener("click", swallow, true));
  await own.ready; // a quick hand may be there before the places are drawn
  if (drag !== own) return;
  const onto = picked?.meeting === own.meeting && dropAt(clientX, clientY);
  endDrag();
  if (targets.has(onto)) choose(targets.get(onto));
  else if (onto) swapWith(Number(onto.dataset.meeting));
});

addEventListener("pointercancel", endDrag);
