"""The explorers' frames: each belongs to its setting, and is drawn again only when it must be."""

import json
from itertools import product

import ipywidgets as widgets
import nbformat
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

from lscbm import InputError
from lscbm.course import slider
from tests.browser import chromium
from tools.site import recorder
from tools.site.assets import HERE
from tools.site.frames import Explorer, explorers_of
from tools.site.recorder import draw_frames


def swatch(red, green=0, blue=False):
    return Figure(figsize=(0.2, 0.2), facecolor=(red, green, float(blue)))


def test_the_page_shows_the_frame_of_the_values_that_it_names(tmp_path):
    controls = {
        "red": slider("red", 0.2, 0.6, 0.2, 0.4),
        "green": widgets.Dropdown(options=[("none", 0), ("</script>", 1)], value=1),
        "blue": widgets.Checkbox(False),
    }
    explorer = Explorer(**draw_frames(swatch, controls, tmp_path), folder=tmp_path)
    script = (HERE / "static" / "frames.js").read_text(encoding="utf-8")
    page_file = tmp_path / "page.html"
    page_file.write_text(f"<script>{script}</script>{explorer.html('.')}", encoding="utf-8")

    with chromium() as browser:
        page = browser.new_page(offline=True)
        page.goto(page_file.as_uri())

        def check(red, green, blue):
            page.wait_for_selector(f"img[alt*='red = {red}, '][alt$='blue = {blue}']")
            colour = Image.open(tmp_path / page.get_attribute("img", "src")).getpixel((5, 5))
            assert colour == (round(255 * red), 255 * green, 255 * blue)
            assert page.inner_text("output") == str(red)

        check(0.4, 1, False)
        for (step, red), green, blue in product(enumerate([0.2, 0.4, 0.6]), [0, 1], [True, False]):
            page.fill("[type=range]", str(step))
            page.select_option("select", index=green)
            page.set_checked("[type=checkbox]", blue)
            check(red, green, blue)

        page.evaluate("document.querySelector('img').src = 'gone.webp'")
        page.get_by_text("could not be loaded").wait_for()


def test_a_grid_that_is_too_fine_is_thinned_around_the_first_values(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "MOST_FRAMES", 8)
    controls = {"red": slider("red", 0.0, 1.0, 0.1, 0.3), "blue": widgets.Checkbox(True)}
    drawn = draw_frames(swatch, controls, tmp_path)
    red, blue = drawn["controls"]
    assert (red["values"], red["first"]) == (["0.3", "0.7"], 0)
    assert (blue["values"], blue["first"]) == (["False", "True"], 1)
    assert len(set(drawn["frames"])) == 4


def test_frames_are_kept_until_something_that_they_depend_on_changes(tmp_path, monkeypatch):
    lesson, cache = tmp_path / "lesson.ipynb", tmp_path / "cache"

    def write(body, words="Words", later="pass"):
        source = f"""
from matplotlib import pyplot as plt
from lscbm import markets
from lscbm.course import explore, slider
markets.load_years("china")
explore(lambda n: {body}, n=slider("n", 0, 1, 1, 1))"""
        widget = new_code_cell(source, id="widget", metadata={"tags": ["widget"]})
        cells = [new_markdown_cell(words), widget, new_code_cell(later)]
        nbformat.write(new_notebook(cells=cells), lesson)

    write("1 / n and plt.figure()")
    with pytest.raises(InputError, match=r"(?s)lesson.ipynb could not be drawn.*ZeroDivisionError"):
        explorers_of(lesson, cache)
    write("plt.figure(facecolor=(n, 0, 0))")
    drawn = explorers_of(lesson, cache)
    assert len(set(drawn["widget"].frames)) == 2
    index = cache / "lesson" / "index.json"
    kept = index.read_text(encoding="utf-8")
    used = json.loads(kept)["files"]
    assert {"course/explorers.py", "china/data/summary.json"} <= set(used)
    assert "cli/fetch/client.py" not in used

    monkeypatch.setattr("tools.site.frames._draw", lambda *_: {"explorers": {}, "files": {}})
    write("plt.figure(facecolor=(n, 0, 0))", words="Other words", later="1 / 0")
    assert explorers_of(lesson, cache) == drawn
    index.write_text(kept.replace(used["china/data/summary.json"], "older"), encoding="utf-8")
    assert explorers_of(lesson, cache) == {}
