"""Each lesson in real JupyterLab. Set LSCBM_SCREENSHOTS to a folder to keep pictures."""

import os
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from lscbm._support.files import notebooks_folder
from lscbm.cli import main
from lscbm.course.lessons.your_own_data.sample_export import write_sample
from tests.browser import chromium, jupyterlab

LESSONS = sorted(
    path.name for path in notebooks_folder().glob("*.ipynb") if path.name != "report.ipynb"
)
PATIENCE = 600_000  # milliseconds; only a failure waits this long
ERRORS = "[data-mime-type='application/vnd.jupyter.error'], .lscbm-error, mjx-merror"
STDERR = "[data-mime-type='application/vnd.jupyter.stderr']"
NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
TRIAL = "xx_trial.ipynb"
TRIAL_CELLS = [
    """
import time
from pathlib import Path
from lscbm.course import check, explore, hint, setup, slider
from lscbm.plots.style import new_figure
from lscbm.progress import progress_bar
setup()

def draw(height):
    while Path("hold").exists():  # lets the test look at a redraw that is under way
        time.sleep(0.02)
    if height == 10:
        raise ValueError("too tall")
    figure, ax = new_figure(size=(2 + height, 1))  # the picture's width gives its value away
    return figure

explore(draw, height=slider("height", 0, 10, 1, 2))""",
    "for _ in progress_bar(range(3), 'Counting', delay=0, disable=False): time.sleep(0.15)",
    "def leave(clique, n):\n    exit()\n\ncheck('6.1', leave)",
    "def fail(clique, n):\n    first = clique[0]\n    return first / 0\n\ncheck('6.1', fail)",
    "check('4.1', {0, 4, 5})\ncheck('4.1', None)\nhint('4.1')",
]

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    main(["notebooks", str(folder)])
    trial = new_notebook(cells=[new_code_cell(source) for source in TRIAL_CELLS])
    trial.metadata = nbformat.read(folder / LESSONS[0], as_version=4).metadata
    nbformat.write(trial, folder / TRIAL)
    return folder


@pytest.fixture(scope="module")
def lab(folder, tmp_path_factory):
    with chromium() as browser, jupyterlab(folder, tmp_path_factory.mktemp("home")) as server:
        yield browser, *server


@pytest.fixture
def page(lab, lesson):
    browser, address, token = lab
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    page.set_default_timeout(PATIENCE)
    page.goto(f"{address}lab/workspaces/{lesson[:2]}/tree/{lesson}?token={token}")
    wait_for_kernel(page)
    yield page
    page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
    page.close()


def wait_for_kernel(page):
    page.wait_for_function(f"{NOTEBOOK}?.sessionContext?.session?.kernel?.status === 'idle'")


def run_all(page):
    page.evaluate("window.jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
    cells = page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert not [out for cell in code for out in cell["outputs"] if out["output_type"] == "error"]
    assert all(cell["execution_count"] for cell in code)
    return ["".join(cell["source"]) for cell in code]


def save_and_reopen(page, lesson):
    """As on the next day: the same file, and a new kernel."""
    page.evaluate(f"{NOTEBOOK}.context.save()")
    page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
    page.evaluate(f"{NOTEBOOK}.dispose()")
    page.evaluate("path => { jupyterapp.commands.execute('docmanager:open', {path}) }", lesson)
    wait_for_kernel(page)
    for widget in page.locator("[data-mime-type$='widget-view+json']").all():
        expect(widget).not_to_contain_text("Loading widget")


def assert_no_error_shows(page):
    assert page.locator(ERRORS).all_inner_texts() == []
    assert all(text.strip() for text in page.locator(STDERR).all_inner_texts())
    text = page.locator(".jp-Notebook").inner_text()
    assert "Traceback" not in text and "Error displaying widget" not in text


def nudges(explorer):
    """Move each slider, menu, tick box and row of buttons one step, pausing after each."""
    for handle in explorer.locator(".noUi-handle").all():
        at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        yield handle.press("ArrowLeft" if at_end else "ArrowRight")
    for menu in explorer.locator("select").all():
        chosen = menu.evaluate("menu => menu.selectedIndex")
        yield menu.select_option(index=abs(chosen - 1))
    for box in explorer.locator("input[type=checkbox]").all():
        yield box.click()
    for row in explorer.locator(".widget-toggle-buttons, .widget-radio").all():
        yield row.locator("button:not(.mod-active), input:not(:checked)").first.click()


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_runs_its_explorers_redraw_and_it_reopens_without_errors(page, lesson):
    count = sum("explore(" in source for source in run_all(page))
    explorers = page.locator(".lscbm-explorer")
    expect(explorers).to_have_count(count)
    expect(page.locator(".lscbm-still:visible")).to_have_count(0)
    for explorer in explorers.all():
        picture = explorer.locator("img.widget-image")
        address = picture.get_attribute("src")
        for _ in nudges(explorer):
            expect(picture).not_to_have_attribute("src", address)
            expect(picture).to_be_visible()
            address = picture.get_attribute("src")
            assert all(menu.input_value() for menu in explorer.locator("select").all())

    assert_no_error_shows(page)
    prose = page.locator(".jp-RenderedMarkdown").all_inner_texts()
    assert not [paragraph for paragraph in prose if "\\frac" in paragraph or "$$" in paragraph]
    if folder := os.environ.get("LSCBM_SCREENSHOTS"):
        save_screenshots(page, Path(folder), lesson[:2])

    save_and_reopen(page, lesson)
    expect(page.locator(".lscbm-still img:visible")).to_have_count(count)
    assert_no_error_shows(page)


@pytest.mark.parametrize("lesson", [TRIAL])
def test_an_explorer_shows_only_the_value_of_its_picture(page, lesson, folder):
    run_all(page)
    explorer = page.locator(".lscbm-explorer")
    picture, handle = explorer.locator("img.widget-image"), explorer.locator(".noUi-handle")

    def expect_picture_of(height):
        expect(picture).to_have_js_property("naturalWidth", 100 * (2 + height))
        expect(explorer).to_have_text(f"height {height}", use_inner_text=True)

    expect_picture_of(2)
    assert_no_error_shows(page)
    assert "Counting" not in "".join(page.locator(".jp-OutputArea").all_inner_texts())
    verdicts = page.locator(".lscbm-feedback").all_inner_texts()
    assert [verdict[0] for verdict in verdicts] == list("✗✗✓○?")
    assert "exit()" in verdicts[0] and "line 3 of the cell:\nreturn first / 0" in verdicts[1]
    if pictures := os.environ.get("LSCBM_SCREENSHOTS"):
        save_screenshots(page, Path(pictures), "trial")

    handle.hover()
    track = explorer.locator(".noUi-base").bounding_box()
    (folder / "hold").touch()
    try:
        page.mouse.down()
        page.mouse.move(track["x"] + 0.7 * track["width"], track["y"])
        expect(handle).to_have_attribute("aria-valuenow", "7.0")
        expect_picture_of(2)
    finally:
        (folder / "hold").unlink()
    expect_picture_of(7)  # with the button still down
    page.mouse.move(track["x"] + track["width"], track["y"])
    page.mouse.up()
    expect(explorer).to_contain_text("too tall")
    expect(picture).to_be_hidden()
    handle.press("ArrowLeft")
    expect_picture_of(9)
    expect(picture).to_be_visible()

    page.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
    expect(explorer).to_be_hidden()  # or else its slider would move, and its picture would not
    expect(page.locator(".lscbm-still")).to_be_visible()
    save_and_reopen(page, lesson)
    expect(page.locator(".lscbm-still img")).to_have_js_property("naturalWidth", 400)
    expect(page.locator(".lscbm-still p")).to_be_visible()
    expect(page.locator(".lscbm-still")).to_contain_text("Shown for height = 2.")
    assert_no_error_shows(page)


@pytest.mark.parametrize("lesson", ["07_your_own_data.ipynb"])
def test_an_uploaded_file_becomes_a_report(page, lesson, tmp_path):
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
    file = write_sample(tmp_path, 3)[0].rename(tmp_path / "mine.csv")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Price files").click()
    chooser.value.set_files(file)
    expect(page.get_by_role("button", name="Price files")).to_contain_text("(1)", timeout=60_000)
    page.get_by_role("button", name="Write the report").click()
    assert "mine.csv" in page.locator("iframe[srcdoc]").get_attribute("srcdoc")


def save_screenshots(page, folder, name):
    page.set_viewport_size({"width": 1300, "height": 1800})
    panel = page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    height = panel.evaluate("panel => panel.firstElementChild.scrollHeight")
    for number, top in enumerate(range(0, height, 1600)):
        panel.evaluate(f"panel => panel.scrollTo(0, {top})")
        page.wait_for_timeout(500)
        panel.screenshot(path=folder / f"{name}-{number:02}.png")
