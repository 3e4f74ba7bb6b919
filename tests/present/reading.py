"""Reading and working the page in a browser, as a person would."""

import io

from pypdf import PdfReader


def table(page, selector):
    """The text of each cell, by row."""
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText))"
    rows = page.locator(f"{selector} tbody tr").evaluate_all(cells)
    return [[" ".join(cell.split()) for cell in row] for row in rows]


# For each card: its text, then the headings of the columns and of the rows that it covers.
_DRAWN = """grid => [...grid.querySelectorAll(".card")].map(card => {
  const box = card.getBoundingClientRect();
  const under = (selector, low, high) => [...grid.querySelectorAll(selector)].filter(heading => {
    const other = heading.getBoundingClientRect();
    return Math.min(box[high], other[high]) - Math.max(box[low], other[low]) > 3;
  }).map(heading => heading.innerText.split("\\n")[0]).join(" ");
  const text = card.innerText.replace(/\\s+/g, " ");
  const columns = under("thead .tick", "left", "right");
  return [text, columns, under("tbody :is(.tick, th)", "top", "bottom")];
})"""


def drawn(page):
    return [tuple(card) for card in page.locator("#view .grid").evaluate(_DRAWN)]


def box(page, text):
    return page.locator("#view .block", has_text=text).first.bounding_box()


def printed(page):
    return PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages


def choose(page, menu, option):
    page.get_by_label(menu, exact=True).select_option(label=option)
    page.locator(f"option[selected]:text-is('{option}')").wait_for(state="attached")


def showing(page, title):
    page.locator("#view").get_by_role("heading", name=title, exact=True).wait_for()


def find(page, query, title):
    page.fill("#search", query)
    page.press("#search", "Enter")
    showing(page, title)
