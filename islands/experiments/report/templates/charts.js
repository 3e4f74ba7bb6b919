// The page's address says what is shown. Controls only change the address, so that Back, a reload
// and a link that is passed on all show what the controls say.

const byId = (id) => document.getElementById(id);
const views = JSON.parse(byId("data").textContent);
const address = () => new URLSearchParams(location.hash.slice(1));
const CLOCKS = [{ id: "seconds", name: "seconds" }, { id: "steps", name: "steps" }];

function go(change) {
  const wanted = address();
  change(wanted);
  location.hash = wanted.toString() || "charts=1"; // an empty one would scroll to the top
}

// Fills a menu, and returns the choice that the address names, or else the usual one.
function choose(menu, key, choices, usual = choices[0].id) {
  const find = (id) => choices.find((choice) => choice.id === id);
  const chosen = find(address().get(key)) ?? find(usual);
  byId(menu).replaceChildren(...choices.map(({ id, name }) => new Option(name, id)));
  byId(menu).selectedIndex = choices.indexOf(chosen);
  byId(menu).onchange = () => go((wanted) => {
    wanted.set(key, byId(menu).value);
    if (key === "instance") for (const own of ["target", "run"]) wanted.delete(own);
  });
  return chosen;
}

function listConfigs(labels, hidden) {
  const focused = [...byId("configs").querySelectorAll("input")].indexOf(document.activeElement);
  byId("configs").replaceChildren();
  labels.forEach((label, place) => {
    const entry = append(byId("configs"), "label");
    const box = append(entry, "input", { type: "checkbox", checked: !hidden.includes(label), autocomplete: "off" });
    box.onchange = () => go((wanted) => {
      wanted.delete("hide");
      for (const other of hidden) if (other !== label) wanted.append("hide", other);
      if (!box.checked) wanted.append("hide", label);
    });
    entry.append(label);
    if (place === focused) box.focus();
  });
}

function show() {
  const view = choose("scenario", "instance", views);
  const clock = choose("clock", "by", CLOCKS, view.clock).id;
  const [target, run] = [choose("target", "target", view.targets), choose("run", "run", view.runs)];
  const hidden = address().getAll("hide");
  const isShown = (place) => !hidden.includes(view.configs[place]);
  listConfigs(view.configs, hidden);
  byId("subject").textContent = view.name;
  byId("run-name").textContent = run.name;
  drawChart(byId("convergence"), view.convergence[clock], isShown);
  drawChart(byId("distribution"), view.final, isShown);
  drawChart(byId("time-to-target"), target[clock], isShown);
  const [islands, migrations] = run[clock];
  drawChart(byId("islands"), islands);
  byId("migrations").parentNode.hidden = !migrations;
  if (migrations) drawChart(byId("migrations"), migrations);
}

let width = innerWidth;
// A phone changes its height on scrolling, and drawing again would close an open menu.
window.onresize = () => width !== (width = innerWidth) && show();
window.onhashchange = window.onpageshow = show;
window.onbeforeprint = window.onafterprint = ({ type }) => {
  printing = type === "beforeprint";
  for (const details of document.querySelectorAll("details")) details.open ||= printing;
  show();
};
show();
