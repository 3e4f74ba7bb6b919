// The bar above the timetable: the verdict, the commands, and what the user must know of the file.

const [bar, notices, panel, dialog, toastBox] = ["bar", "notices", "panel", "dialog", "toast"].map((id) =>
  document.getElementById(id),
);
const TOAST_MS = 7000;
const SEARCH_TIMES = [[10, "10 s"], [60, "1 min"], [300, "5 min"], [1800, "30 min"]];
let searchSeconds = SEARCH_TIMES[0][0];
let toastTimer;
let saveNotes = [];

const signed = (amount) => (amount ? `${amount < 0 ? "−" : "+"}${digits(Math.abs(amount))}` : "±0");
const toneOf = (amount) => (amount < 0 ? "better" : amount > 0 ? "worse" : "same");
const costBadge = (amount) => element(`b.cost.${toneOf(amount)}`, null, signed(amount));

// Draws a part again without losing the keyboard's place in it.
function refill(container, ...content) {
  const place = focusIn(container);
  container.replaceChildren(...content.flat(Infinity).filter(Boolean));
  if (place && !refocus(container, place)) focusOn(container);
}

function toast(text, tone = "") {
  toastBox.replaceChildren(element(`p${tone}`, { onclick: () => toastBox.replaceChildren() }, text));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => toastBox.replaceChildren(), tone ? 2 * TOAST_MS : TOAST_MS);
}

const complain = ({ message }) => toast(message, ".refusal");

const undo = () => data.status.undo && edit("undo");
const redo = () => data.status.redo && edit("redo");

async function save(action = "save") {
  const answer = await change(action);
  if (!answer) return;
  toast(answer.message);
  saveNotes = answer.notes;
  drawBar();
}

// A command that cannot be used stays focusable, or the last Undo would lose the keyboard's place.
function command(text, usable, title, run, classes) {
  const attributes = { id: text.toLowerCase(), title, class: classes, "aria-disabled": (!usable || offline) && "true" };
  return button(text, () => usable && !offline && run(), attributes);
}

function drawBar() {
  const { status } = data;
  const gain = status.soft - status.firstSoft;
  const verdict = status.feasible
    ? element("b.verdict", { title: status.headline }, "Feasible")
    : element("a.verdict.broken", { href: `#problems${choicesText()}` }, status.headline.replace(/\.$/, ""));
  const cost = element("a", { id: "cost", href: `#cost${choicesText()}` }, `Soft cost ${digits(status.soft)}`);
  const limit = { id: "seconds", "aria-label": "Time for the solver", title: "The longest that Repair or Improve may take" };
  const commands = [
    command("Undo", status.undo, status.undo && `Undo: ${status.undo}`, undo),
    command("Redo", status.redo, status.redo && `Redo: ${status.redo}`, redo),
    element(
      "span.solver",
      null,
      command("Repair", !status.feasible, "Make it feasible, moving few and nothing that is locked", () => startSearch("repair")),
      command("Improve", true, "Lower the cost, moving nothing that is locked", () => startSearch("improve")),
      select(limit, searchSeconds, SEARCH_TIMES, (seconds) => (searchSeconds = seconds)),
    ),
    command("Save", status.unsaved, `Replace ${status.file}, and keep a copy of it`, save, "primary"),
  ];
  const file = element("small", { id: "saved" }, element("bdi", null, status.file), status.unsaved ? " · not saved" : " · saved");
  const since = gain && element("span", { title: "Since the timetable was opened" }, costBadge(gain));
  refill(bar, element("div.standing", null, verdict, cost, since, file), element("div.commands", null, commands));
  drawNotices();
}

function drawNotices() {
  const { file, changedOutside, problemChanged, tabs: open } = data.status;
  const all = [
    offline && [
      "The editor has stopped. Every change so far is on disk: run ",
      element("code", null, "islands edit"),
      " again, and open the address that it prints.",
    ],
    changedOutside && [
      `${file} was changed outside the editor, and will not be overwritten. `,
      button("Save mine as a copy", () => save("save-copy")),
      button("Load the changed file", () => edit("reload")),
    ],
    problemChanged && ["The problem's files have changed. To use them, end the editor and start it again; your edits are kept."],
    open > 1 && !offline && ["This timetable is open in another tab too. Each shows the other's changes."],
    ...saveNotes.map((note) => [`${note} `, button("Dismiss", () => ((saveNotes = []), drawNotices()))]),
  ];
  const lines = all.filter(Boolean).map((parts) => element("p", null, parts));
  if (lines.map((line) => line.textContent).join("") !== notices.textContent) refill(notices, lines);
}
