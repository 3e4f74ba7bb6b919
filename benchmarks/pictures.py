"""The README's pictures, made with the product's own commands.

    python -m benchmarks.pictures [timetable] [editor] [report]

The pages are photographed in the tests' browser, so this runs from a checkout. The report's chart
is over time, so make it on a quiet machine.
"""

import io
import subprocess
import sys
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import quote

from PIL import Image

from cli.check import load_problem
from islands.editor.session import Session
from islands.editor.web.server import serving

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
WIDTH = 1440  # pixels
LARGEST_BYTES = 200_000


def islands(folder: Path, command: str) -> None:
    """Run a command, in which @ stands for the folder."""
    arguments = [word.replace("@", f"{folder}/") for word in command.split()]
    subprocess.run([sys.executable, "-m", "cli", *arguments], check=True)


def solved(folder: Path) -> Path:
    """The page of the example faculty."""
    islands(folder, "init @Science")
    islands(folder, "solve @Science --engine local --islands 2 --steps 1000000 --out @results")
    (page,) = (folder / "results" / "timetables").glob("*.html")
    return page


def timetable(folder: Path) -> None:
    photograph(
        solved(folder), f"#student/{quote('Chemistry 1')}", ".week, .legend", "timetable.png"
    )


def editor(folder: Path) -> None:
    def pick(page: Any) -> None:
        """The first meeting that fits in several other places."""
        for card in page.locator("#view .card").all():
            card.click()
            page.locator(".times").wait_for(state="attached")
            if page.locator("#view .target.fits").count() > 5:
                break
        page.locator("#view .target.fits b").first.hover()

    islands(folder, f"export @Science {solved(folder).with_suffix('.csv')} --out @plan.csv")
    problem, plan = load_problem(folder / "Science", None, "default", None), folder / "plan.csv"
    with Session(problem, plan) as session, serving(session) as address:
        photograph(
            address, f"#student/{quote('Chemistry 2')}", ".week, .legend", "editor.png", pick
        )


def report(folder: Path) -> None:
    islands(folder, "generate --class medium --seed 1 --out @medium.tim")
    islands(
        folder,
        "sweep @medium.tim --seeds 1-5 --config default --config paper --engine local --islands 1 "
        "--time 5 --out @study",
    )
    islands(folder, "report @study --html @report.html")
    photograph(folder / "report.html", "", "figure:has(#convergence)", "report.png")


def photograph(
    path: Path | str, fragment: str, last: str, name: str, act: Callable[[Any], None] | None = None
) -> None:
    """The page from its top down to the last element that matches `last`."""
    support = import_module("tests.support.browser")
    faults: list[str] = []
    with support.chromium() as browser:
        page = support.visit(browser, path, faults, (WIDTH, 1000), fragment)
        if act:
            act(page)
        box = page.locator(last).last.bounding_box()
        clip = {"x": 0, "y": 0, "width": WIDTH, "height": box["y"] + box["height"] + 14}
        picture = Image.open(io.BytesIO(page.screenshot(clip=clip, full_page=True)))
    if faults:
        sys.exit(f"{name}: the page has faults: {faults}")
    IMAGES.mkdir(exist_ok=True)
    picture.convert("RGB").quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(
        IMAGES / name, optimize=True
    )
    written = (IMAGES / name).stat().st_size
    if written > LARGEST_BYTES:
        sys.exit(f"{name} has {written:,} bytes, over the limit of {LARGEST_BYTES:,}.")
    print(f"Wrote {IMAGES / name} ({written:,} bytes)")


def main(names: list[str]) -> None:
    pictures = {"timetable": timetable, "editor": editor, "report": report}
    if not pictures.keys() >= set(names):
        sys.exit(__doc__)
    for name in names or pictures:
        with tempfile.TemporaryDirectory() as folder:
            pictures[name](Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
