// Keeps the keyboard's place when a view is drawn again, or is come back to.

const FOCUSABLE = "a[href], button, input, select, summary, [tabindex]";
const keyOf = (node) => node.id || node.dataset.key || node.getAttribute("href") || node.textContent;
const namesakes = (container, key) => [...container.querySelectorAll(FOCUSABLE)].filter((node) => keyOf(node) === key);

// What has the focus within `container`, in terms that hold for a new drawing of it too.
function focusIn(container) {
  const node = document.activeElement;
  if (node === container || !container.contains(node)) return null;
  return { key: keyOf(node), nth: namesakes(container, keyOf(node)).indexOf(node) };
}

// Whether there was such a thing to focus.
function refocus(container, place) {
  const nodes = place ? namesakes(container, place.key) : [];
  const node = nodes[place?.nth] ?? nodes[0];
  node?.focus({ preventScroll: true });
  return document.activeElement === node;
}

function focusOn(node) {
  const target = node.matches(FOCUSABLE) ? node : (node.querySelector(FOCUSABLE) ?? node);
  if (!target.matches(FOCUSABLE)) target.tabIndex = -1;
  target.focus({ preventScroll: true });
}

// Each entry in the browser's history has a number, under which its focus and scroll are kept.
const visits = new Map();
let visit;
history.scrollRestoration = "manual";

function leaveView() {
  if (visit) visits.set(visit, { place: focusIn(document.body), inView: focusIn(view), top: scrollY });
}

// Back returns to the link that was followed. A tab, list or menu that leads on keeps the focus.
// Where a link has gone with its view, the new view's heading takes it.
function enterView() {
  const left = visits.get(visit);
  visit = history.state?.visit ?? Math.random();
  history.replaceState({ visit }, "");
  const earlier = visits.get(visit);
  scrollTo(0, earlier?.top ?? 0);
  if (!left || refocus(view, earlier?.inView) || (!earlier?.inView && refocus(document.body, earlier?.place))) return;
  const active = document.activeElement;
  if (active !== document.body && active.getClientRects().length) return;
  if (!refocus(view.querySelector(".toolbar"), left.inView)) focusOn(view.querySelector("h2"));
}
