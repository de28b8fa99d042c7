"""Build one deck from the stored outputs, name the slides that do not fit, and picture them all."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from lscbm.errors import InputError

from ..chromium import NOT_FOUND, find_chromium, launch
from .assets import ROOT
from .cells import lessons
from .slides import has_slides, write_deck

WIDTH, HEIGHT = 960, 540  # of one slide on a contact sheet, in pixels
COLUMNS, ROWS, GAP = 2, 3, 8

SHOW_SLIDE = """place => {
    Reveal.slide(place, 0, 99);  // with everything after its pauses
    const body = Reveal.getCurrentSlide().querySelector(".body");
    return body ? faults(body) : [];
}"""


def each_slide(page: Page, deck: Path) -> Iterator[tuple[int, list[str]]]:
    """Show the slides in turn, and give the number and the faults of each."""
    page.goto(deck.as_uri())
    page.wait_for_selector(".reveal.ready")
    page.add_style_tag(content="* { transition: none !important; }")
    for place in range(page.evaluate("Reveal.getTotalSlides()")):
        yield place + 1, page.evaluate(SHOW_SLIDE, place)


def write_contact_sheets(pictures: list[bytes], deck: Path) -> None:
    for earlier in deck.parent.glob(f"{deck.stem}-*.png"):
        earlier.unlink()
    for number, first in enumerate(range(0, len(pictures), COLUMNS * ROWS), 1):
        sheet = Image.new("RGB", (COLUMNS * (WIDTH + GAP), ROWS * (HEIGHT + GAP)), "grey")
        for place, picture in enumerate(pictures[first : first + COLUMNS * ROWS]):
            row, column = divmod(place, COLUMNS)
            sheet.paste(
                Image.open(BytesIO(picture)), (column * (WIDTH + GAP), row * (HEIGHT + GAP))
            )
        sheet.save(file := deck.with_name(f"{deck.stem}-{number}.png"))
        print(file)


def preview(start: str) -> bool:
    """Preview the deck whose name begins with `start`, and say whether every slide fits."""
    found = [path for path in lessons(ROOT) if path.stem.startswith(start) and has_slides(path)]
    if len(found) != 1:
        raise InputError(
            f"{len(found)} decks in slides/ begin with {start!r}; name one, such as 04"
        )
    if not (browser_path := find_chromium()):
        raise InputError(NOT_FOUND)
    deck = write_deck(found[0], ROOT / "build" / "preview")
    pictures, all_fit = [], True
    with launch(browser_path) as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT})
        page.set_default_timeout(120_000)
        for number, faults in each_slide(page, deck):
            pictures.append(page.screenshot())
            if faults:
                all_fit = False
                print(f"Slide {number}, {page.inner_text('.present h2')}: {', '.join(faults)}")
    print(f"{deck}: {len(pictures)} slides" + (", and all fit" if all_fit else ""))
    write_contact_sheets(pictures, deck)
    return all_fit


if __name__ == "__main__":
    parser = ArgumentParser(prog="python -m tools.site.preview", description=__doc__)
    parser.add_argument("deck", help="the beginning of its name, such as 04")
    try:
        sys.exit(0 if preview(Path(parser.parse_args().deck).stem) else 1)
    except InputError as error:
        parser.error(str(error))
