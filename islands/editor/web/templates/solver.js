// Repair and Improve: the solver's progress, and then its changes to accept or reject.

let dialogStage = null; // so that what is being read is not drawn again

async function startSearch(goal, move = {}) {
  const { revision } = data.status;
  toastBox.replaceChildren();
  await change("search", { goal, seconds: searchSeconds, ...move });
  if (data.status.revision === revision) showSearch();
  else showRevision();
}

const tellSearch = (action) => change(action).then(showSearch);
const dialogTitle = (text) => element("h2", { id: "dialog-title" }, text);
const dialogButtons = (...buttons) => element("div.commands", null, buttons);

// Every tab shows it, and one that is opened later too.
async function showSearch() {
  const { search: run } = data.status;
  const stage = !run ? null : run.error ? "failed" : run.done ? "done" : "running";
  if (stage === dialogStage && stage !== "running") return;
  dialogStage = stage;
  if (!run) {
    dialog.close();
    dialog.replaceChildren();
    return document.getElementById(data.status.feasible ? "improve" : "repair").focus({ preventScroll: true });
  }
  if (stage === "running") refill(dialog, progressView(run));
  if (stage === "failed") refill(dialog, dialogTitle(run.title), element("p.warning", null, run.error), dialogButtons(button("Close", () => tellSearch("reject"))));
  if (stage === "done") {
    const answer = await ask("proposal").catch(() => (dialogStage = null));
    if (dialogStage !== "done" || !answer) return;
    refill(dialog, proposalView(run, answer));
  }
  if (!dialog.open) dialog.showModal();
  if (stage === "done") focusOn(dialog.querySelector("h2"));
}

// The buttons are made once, since a click on one that is replaced under the pointer would be lost.
const progressButtons = dialogButtons(
  button("Stop and show the best so far", () => tellSearch("stop")),
  button("Cancel", () => tellSearch("reject"), { autofocus: "autofocus" }),
);
const progressBox = element("div.progress");
const progressPage = element("div", null, progressBox, progressButtons);

function progressView({ title, seconds, progress, stopping }) {
  const best = progress?.feasible ? `best cost so far ${digits(progress.cost)}` : "nothing feasible yet";
  const text = progress
    ? `${Math.round(progress.seconds)} of ${digits(seconds)} s · ${best}`
    : "Starting the solver. Its first start on this computer can take a minute.";
  const locked = Object.keys(data.meeting.lock).length;
  progressBox.replaceChildren(
    dialogTitle(title),
    element("progress", { max: seconds, value: progress && `${progress.seconds}`, "aria-label": "Time spent" }),
    element("p", null, stopping ? "Stopping…" : text),
    element("p.facts", null, `${locked ? `${counted(locked, "meeting")} locked. ` : ""}Nothing changes until you accept.`),
  );
  return progressPage;
}

function proposalView({ title }, proposal) {
  const { feasible, headline, soft, comparison, same } = proposal;
  const reject = button(same ? "Close" : "Reject", () => tellSearch("reject"));
  if (same) {
    const text = feasible ? "The solver found nothing better." : `The solver found no way. ${headline}`;
    return [dialogTitle(title), element("p", null, `${text} More time or fewer locks may help.`), dialogButtons(reject)];
  }
  const costs = [`Soft cost ${digits(data.status.soft)} → ${digits(soft)} `, costBadge(soft - data.status.soft)];
  return [
    dialogTitle(`${title}: the proposed changes`),
    element("p.standing", null, element(feasible ? "b.verdict" : "b.verdict.broken", null, feasible ? "Feasible" : headline), element("span", null, costs)),
    element("p", null, comparison.summary),
    element("div.changes", { tabindex: "0" }, changeTables(comparison, (_, __, text) => text)),
    dialogButtons(reject, button("Accept", () => edit("accept"), { class: "primary" })),
  ];
}

// Esc cancels a search, but must not throw away a result.
dialog.addEventListener("cancel", (event) => {
  event.preventDefault();
  if (dialogStage !== "done") tellSearch("reject");
});
dialog.addEventListener("close", () => dialogStage && dialog.showModal());
