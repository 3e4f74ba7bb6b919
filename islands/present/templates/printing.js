// Printing: a sheet for each day or week, with each week made small enough for one sheet.

const MOST_PRINTED = 500; // a browser lays out every page before it shows any
const PAPER = { width: 968, height: 700 }; // pixels within the margins, on both A4 and US Letter
const SCALES = [0.92, 0.85, 0.78, 0.71, 0.65, 0.6, 0.55, 0.5];

function printButtons(kind) {
  const all = REPORTS[kind] ? [] : kind === "day" ? ordered(kind) : matching(kind, search.value);
  const text = `Print ${all.length === (REPORTS[kind] ?? ordered(kind)).length ? "all" : "the matching"} ${all.length}`;
  const tooMany = { disabled: "disabled", title: `Search for ${MOST_PRINTED} or fewer to print them together` };
  return [
    button("Print", () => print()),
    all.length > 1 && (all.length > MOST_PRINTED ? button("Print all", null, tooMany) : button(text, () => printAll(kind, all))),
  ];
}

function printAll(kind, indices) {
  sheets.replaceChildren(...indices.map((index) => sheetOf(kind, index)));
  document.body.classList.add("printing-all");
  print();
}

function forgetSheets() {
  document.body.classList.remove("printing-all");
  sheets.replaceChildren();
}

// A script cannot measure the printed page, so the styles for print are put on for a moment.
// A day, a cycle of weeks, or a week that no scale would fit, is fitted only to the paper's width.
function fitToPaper() {
  const [styles, top] = [document.getElementById("paper"), scrollY];
  const articles = [...(sheets.children.length ? sheets : view).querySelectorAll("article:has(.grid)")];
  const tooWide = (article) => [...article.querySelectorAll(".scroll")].some((own) => own.scrollWidth > own.clientWidth + 1);
  const tooTall = (article) => article.getBoundingClientRect().height > PAPER.height;
  const isOneWeek = (article) => !article.querySelector(".day, .scroll + .scroll");
  function shrink(some, overflows) {
    for (const scale of [1, ...SCALES]) {
      for (const article of some) article.style.setProperty("--scale", scale);
      some = some.filter(overflows);
    }
    return some;
  }
  styles.media = "all";
  document.body.style.width = `${PAPER.width}px`;
  for (const article of articles) article.classList.remove("squeezed");
  const left = shrink(articles, (article) => tooWide(article) || (isOneWeek(article) && tooTall(article)));
  for (const article of shrink(left, tooWide)) article.classList.add("squeezed");
  document.body.style.width = "";
  styles.media = "print";
  scrollTo(0, top);
}

addEventListener("beforeprint", fitToPaper);
addEventListener("afterprint", forgetSheets);
