// Fits the editor to the page: reports that are fetched when opened, the keys, and the first drawing.

// They are too slow to send with every change.
for (const kind of ["cost", "problems", "changes"]) {
  const { sheet: drawn } = REPORTS[kind];
  REPORTS[kind].sheet = () => {
    if (data.fetched.includes(kind)) return drawn();
    const arrived = ({ report, revision }) => {
      if (revision !== data.status.revision) return; // the change itself has it drawn again
      absorb(report);
      data.fetched.push(kind);
      if (route().kind === kind) draw();
    };
    ask(`report/${kind}`).then(arrived, complain);
    return sheet("", TABS[kind], ["Working it out…"]);
  };
}
REPORTS.cost.isOffered = REPORTS.changes.isOffered = () => true;
REPORTS.problems.isOffered = () => !data.status.feasible;
data.fetched = [];

hooks.drawn = () => {
  markCards();
  drawBar();
  drawPanel();
};

function toggleLock() {
  const meeting = picked?.meeting ?? Number(document.activeElement.dataset.meeting);
  if (meeting >= 0 && isPlaced(meeting)) setLock([meeting], BOTH, !data.meeting.lock[meeting]);
}

addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const isTyping = event.target.matches("input:not([type=checkbox])");
  let act;
  if (dialog.open || event.altKey) return;
  if (!event.ctrlKey && !event.metaKey) act = { escape: picked && letGo, l: !event.target.matches("select") && toggleLock }[key];
  else act = { z: event.shiftKey ? redo : undo, y: redo, s: () => data.status.unsaved && save() }[key];
  if (!act || (isTyping && key !== "s")) return;
  event.preventDefault();
  endDrag();
  act();
});

search.addEventListener("input", () => picked || drawPanel());
addEventListener("pagehide", () => navigator.sendBeacon(`leave?tab=${tabId}`));
new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`)).observe(bar);
navigate();
showSearch();
if (data.greeting) toast(data.greeting);
poll();
