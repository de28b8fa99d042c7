"""The real site, built once, as a reader meets it in a browser with the network blocked.

The explorers' frames are drawn first, a lesson a test, into the cache that the build then uses.
"""

import re
import shutil
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy.spatial.distance import squareform

import lscbm
from lscbm import __all__ as public_names
from lscbm import datasets, markets
from lscbm.course.exercises import find_exercise
from lscbm.course.explorers import RUN_ME
from tests.browser import chromium
from tests.site.test_slides import lesson_with_deck
from tools.site.build import ROOT, build_site
from tools.site.cells import lessons
from tools.site.frames import explorers_of
from tools.site.launch import parse_repository
from tools.site.module_game import SIGMA, game_network
from tools.site.preview import each_slide
from tools.site.slides import has_slides, write_deck

LESSONS = lessons(ROOT)
NUMBERED = [path for path in LESSONS if path.name[0].isdigit()]
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
PATIENCE = 90_000  # milliseconds


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build_site(folder, parse_repository("https://github.com/OWNER/NAME", "main"))
    return folder


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    """A page that fails its test if a script fails, or a request goes anywhere but the disk."""
    page = browser.new_page(viewport=LAPTOP, offline=True)
    page.set_default_timeout(PATIENCE)
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on(
        "request", lambda asked: asked.url[:5] in ("file:", "data:") or faults.append(asked.url)
    )
    yield page
    page.close()
    assert faults == []


def text(path):
    return path.read_text(encoding="utf-8")


def code_cells(lesson):
    return [cell for cell in nbformat.read(lesson, 4).cells if cell.cell_type == "code"]


def shown_codes(page, column):
    tips = page.eval_on_selector_all(f".{column} .dot", "dots => dots.map(d => d.dataset.tip)")
    return sorted(tip.split(" · ")[0] for tip in tips)


@pytest.mark.parametrize("lesson", NUMBERED, ids=lambda path: path.stem)
def test_an_explorer_can_be_drawn_for_every_setting(lesson):
    explorers = explorers_of(lesson).values()
    assert explorers and all(len(set(explorer.frames)) > 1 for explorer in explorers)


def pixels(picture):
    """What the browser has decoded, which a missing or broken file does not give."""
    picture.evaluate("picture => picture.decode()")
    return picture.screenshot()


def move_a_control(explorer):
    """Press keys on the controls until the picture changes, and say whether it did."""
    picture = explorer.locator("img")
    before, source = pixels(picture), picture.get_attribute("src")
    for control in explorer.locator("input, select").all():
        for key in ["Space"] if control.get_attribute("type") == "checkbox" else ["End", "Home"]:
            control.press(key)
            if picture.get_attribute("src") != source:
                return pixels(picture) != before
    return False


@pytest.mark.parametrize("lesson", NUMBERED, ids=lambda path: path.stem)
def test_moving_a_control_changes_the_picture_in_every_lesson(site, page, lesson):
    page.goto((site / "notebooks" / f"{lesson.stem}.html").as_uri())
    explorers = page.locator("article .frames").all()
    assert len(explorers) == sum("explore(" in cell.source for cell in code_cells(lesson))
    for explorer in explorers:
        assert move_a_control(explorer)
    assert RUN_ME not in page.locator(".cell_output:has(.frames)").first.inner_text()


def test_the_site_stays_under_100_megabytes(site):
    assert sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) < 100e6


def test_hints_unfold_one_at_a_time(site, page):
    page.goto((site / "notebooks" / f"{NUMBERED[1].stem}.html").as_uri())
    name = re.search(r'hint\("(\w+)"', "".join(c.source for c in code_cells(NUMBERED[1])))[1]
    hints = [hint.replace("`", "") for hint in find_exercise(name)[1].hints]
    folded = page.locator("details.hints").first
    for opened in range(len(hints) + 1):
        assert [hint for hint in hints if hint in folded.inner_text()] == hints[:opened]
        if opened < len(hints):
            folded.locator("summary").nth(opened).click()


def test_the_sign_game_is_played_by_mouse_and_keyboard(site, page):
    page.goto((site / "notebooks" / f"{NUMBERED[2].stem}.html").as_uri())
    verdict = page.locator(".sign-game .verdict")
    expect(verdict).to_contain_text("No factions")
    page.click("[data-pair=AE]")
    page.press("[data-pair=CD]", "Space")
    expect(verdict).to_contain_text("A, B against C, D, E.")
    page.press("[data-pair=AB]", "Enter")
    expect(verdict).to_contain_text("ABC, ABD, ABE.")


def test_the_sign_game_agrees_with_the_package_on_every_network(site, page):
    page.goto((site / "notebooks" / f"{NUMBERED[2].stem}.html").as_uri())
    states = page.evaluate(
        """() => Array.from({length: 1024}, (_, step) => {
            const signs = [...document.querySelectorAll("[data-pair]")];
            if (step) signs[Math.log2(step & -step)].click();  // a Gray code visits every state
            const verdict = document.querySelector(".sign-game .verdict").textContent;
            return [signs.map(sign => sign.textContent).join(""), verdict];
        })"""
    )
    assert len(dict(states)) == 1024
    for signs, verdict in states:
        weights = squareform([1.0 if sign == "+" else -1.0 for sign in signs])
        network = pd.DataFrame(weights, index=list("ABCDE"), columns=list("ABCDE"))
        census = lscbm.triangle_census(network)
        if broken := census["++-"] + census["---"]:
            assert f"{broken} of 10 triangles are unbalanced" in verdict
        else:
            factions = lscbm.largest_module(network).factions
            first, second = sorted(factions, key=lambda faction: "A" not in faction)
            sides = f"{', '.join(first)} against {', '.join(second)}."
            assert (sides if second else "one faction") in verdict


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_the_first_screen_has_the_network_its_meaning_and_the_way_in(site, page, screen):
    page.set_viewport_size(screen)
    page.goto((site / "index.html").as_uri())
    for part in (".meaning p", "a:text-is('Start the course')", ".module-game"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    names = page.locator(".module-game .board button").all_inner_texts()
    assert sorted(names) == sorted(datasets.load_stocks("us20")["name"])
    expect(page.locator("#limits")).to_be_hidden()
    page.click("#small-print summary")
    expect(page.locator("#limits")).to_be_visible()


def test_the_module_game_is_played_by_touch_and_agrees_with_the_package(site, browser):
    page = browser.new_page(viewport=PHONE, has_touch=True, offline=True)
    page.set_default_timeout(PATIENCE)
    page.goto((site / "index.html").as_uri())
    network, names = game_network(), datasets.load_stocks("us20")["name"]
    heuristic = lscbm.max_balance_core(network, SIGMA)
    proved = lscbm.largest_module(network, SIGMA)
    assert proved.size > heuristic.size, "the page says that this is a hard case"
    verdict = page.locator(".module-game .verdict")

    def is_module(codes):
        return lscbm.is_balanced_module(network, list(codes), SIGMA)

    def companies(state):
        return sorted(page.locator(f".module-game .board button{state}").all_inner_texts())

    for view, module in (("heuristic", heuristic), ("proved", proved)):
        page.tap(f"[data-view={view}]")
        assert companies("[aria-pressed=true]") == sorted(names[list(module.members)])

    for group, ending in ((heuristic, "a larger one exists"), (proved, "You found it")):
        page.get_by_role("button", name="Clear").tap()
        for count, code in enumerate(group.members, 1):
            page.get_by_role("button", name=names[code], exact=True).tap()
            picked = set(group.members[:count])
            if count >= 2:
                fits = [each for each in names.index if is_module(picked | {each})]
                assert set(companies(":not(.out)")) == set(names[[*fits, *picked]])
        expect(verdict).to_contain_text(ending)

    outsider = next(code for code in names.index if code not in proved.members)
    page.get_by_role("button", name=names[outsider], exact=True).press("Enter")
    expect(verdict).to_contain_text(re.compile(f"Not a module: .*{names[outsider]}"))
    page.close()


def test_the_explorer_shows_the_stored_modules_as_it_is_moved(site, page):
    def check(market, year, sigma):
        for method in ("exact", "paper"):
            module = markets.load_module(market, year, sigma, method)
            assert shown_codes(page, method) == sorted(module.members)
        exact = markets.load_module(market, year, sigma)
        assert page.locator(".exact .opposed").count() == len(exact.factions[1])
        assert f"in {year}," in page.inner_text("#finding")
        assert (f"has {exact.size:,}" if exact.size else "no three") in page.inner_text("#finding")
        assert page.text_content("#limits") == markets.MARKETS[market].limits
        assert page.text_content("#labels") == markets.MARKETS[market].labels

    page.goto((site / "index.html").as_uri())
    check("china", 2022, 0.7)
    assert page.text_content("#chance") == markets.load_null_test("china", 2022).verdict
    firm = markets.load_sensitivity("china", 2022)
    assert min(firm.members_on_ranks, firm.members_calm) > firm.size / 2
    assert f"{firm.members_on_ranks} still form a module" in page.inner_text("#firmness")
    assert f"and {firm.members_calm} do without" in page.inner_text("#firmness")
    page.press("#sigma", "ArrowLeft")
    assert page.text_content("#chance") == ""  # the test was of another sigma
    check("china", 2022, 0.65)
    page.press("#year", "End")
    check("china", 2024, 0.65)
    page.select_option("#market", "funds")  # which end earlier
    check("funds", 2017, 0.65)
    page.select_option("#market", "sp500")
    page.click("#years > :first-child")
    page.press("#sigma", "End")
    check("sp500", 2000, 0.9)


def test_pointing_at_a_stock_names_it(site, page):
    page.goto((site / "index.html").as_uri())
    page.locator(".exact .dot").first.hover()
    page.dispatch_event("body", "scroll")  # the last of a scroll's events may come after the hover
    expect(page.locator("#tip")).to_be_visible()
    code, name, industry = page.inner_text("#tip").split(" · ")
    assert markets.load_stocks("china", [code]).iloc[0, :2].tolist() == [name, industry]

    page.click("details:has(#members) summary")
    expect(page.locator("#members")).to_contain_text(name)


def test_every_formula_of_the_site_is_rendered(site, page):
    formula = re.compile(r'<(span|div) class="math[ "][^>]*>.*?</\1>', re.DOTALL)
    formulas = {
        path: [found[0] for found in formula.finditer(text(path))]
        for path in [*site.glob("notebooks/*.html"), *site.glob("docs/*.html")]
    }
    richest = max(formulas, key=lambda path: len(formulas[path]))
    page.goto(richest.as_uri())
    drawn = page.locator(".math mjx-container > svg")
    expect(drawn).to_have_count(len(formulas[richest]), timeout=PATIENCE)
    assert drawn.first.bounding_box()["width"] > 0

    page.set_viewport_size(PHONE)
    widths = drawn.evaluate_all("all => all.map(svg => svg.getBoundingClientRect().width)")
    assert max(widths) < PHONE["width"]

    # The other pages' formulas are tried here too, which is quicker than opening each page.
    every = sorted({each for found in formulas.values() for each in found})
    faulty = page.evaluate(
        """formulas => formulas.filter(html => {
            const tex = new DOMParser().parseFromString(html, "text/html").body.textContent;
            const made = MathJax.tex2mml(tex.trim().slice(2, -2), {display: true});
            return /<merror|<mtext mathcolor="red"/.test(made);
        })""",
        [*every, r"\(\nosuchcommand\)"],
    )
    assert faulty == [r"\(\nosuchcommand\)"]


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_search_finds_lessons_docs_and_docstrings(site, page, screen):
    page.set_viewport_size(screen)
    page.goto((site / "index.html").as_uri())
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[name=q]:visible").first.fill("correlation")
    page.keyboard.press("Enter")
    for part in ("notebooks/", "docs/glossary.html", "reference.html"):
        page.locator(f"ul.search a[href*='{part}']").first.wait_for()
    page.locator("ul.search a[href*='docs/glossary.html']").first.click()
    expect(page.locator("article h1")).to_contain_text("Glossary", timeout=PATIENCE)


def test_a_phone_can_jump_within_a_long_page(site, page):
    page.set_viewport_size(PHONE)
    page.goto((site / "docs" / "glossary.html").as_uri())
    page.locator(".secondary-toggle:visible").click()
    page.locator(".page-toc a[href='#w']").click()
    expect(page.locator("article #w h2")).to_be_in_viewport(timeout=PATIENCE)
    expect(page.locator("nav.page-toc")).to_be_hidden(timeout=PATIENCE)


def test_a_solution_folds_out_and_nothing_is_wider_than_a_phone(site, page):
    page.set_viewport_size(PHONE)
    for name in ("index", "reference", "docs/installation", f"notebooks/{NUMBERED[1].stem}"):
        page.goto((site / f"{name}.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], name
    solution = page.locator("article details:not(.hide):has(pre)").first
    expect(solution.locator("pre").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("pre").first).to_be_visible()


@pytest.mark.parametrize("lesson", NUMBERED, ids=lambda path: path.stem)
def test_every_slide_fits_a_projector_and_its_explorer_works(site, page, lesson, tmp_path):
    # The deck is taken away from the site, as on a lecturer's memory stick.
    deck = Path(shutil.copy(site / "slides" / f"{lesson.stem}.html", tmp_path))
    faulty, moved = {}, []
    for number, faults in each_slide(page, deck):
        faulty |= {number: faults} if faults else {}
        moved += map(move_a_control, page.locator("section.present .frames").all())
        assert page.evaluate("Reveal.getIndices().h") == number - 1, "a control turned the slide"
    assert faulty == {}
    assert moved and all(moved)


def test_a_deck_pauses_and_shows_its_notes_and_its_game(page, tmp_path):
    markdown = "## One\nAsk\n{{ pause }}\nAnswer\n\nNotes: Wait.\n"
    markdown += "## Two\n{{ game: signs }}\n## End\nNotes: Bye."
    page.goto(write_deck(lesson_with_deck(tmp_path, markdown), tmp_path).as_uri())
    page.wait_for_selector(".reveal.ready")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".present .fragment")).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".present .fragment")).to_be_visible()
    page.keyboard.press("n")
    expect(page.locator(".speaker-notes")).to_have_text("Wait.")
    page.keyboard.press("ArrowRight")
    page.press("[data-pair=AE]", "Space")
    page.click("[data-pair=CD]")
    expect(page.locator(".present .verdict")).to_contain_text("two factions")
    page.keyboard.press("Space")  # after the mouse, the keys turn the slide again
    expect(page.locator(".present h2")).to_have_text("End")

    with page.expect_popup() as speaker:
        page.keyboard.press("s")
    notes = speaker.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("Bye.", timeout=PATIENCE)
    speaker.value.close()


def test_a_slide_that_does_not_fit_is_noticed(page, tmp_path):
    texts = ["A few words", "word " * 600, f"$${'x + ' * 60}x$$", r"$\frac{1$"]
    lesson = lesson_with_deck(tmp_path, "".join(f"## Title\n\n{each}\n\n" for each in texts))
    slides = each_slide(page, write_deck(lesson, tmp_path))
    faults = {number: faults for number, faults in slides if faults}
    assert faults == {3: ["too tall"], 4: ["too wide"], 5: ["a formula is not drawn"]}


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_has_its_pictures_and_its_buttons(site, lesson):
    html = text(site / "notebooks" / f"{lesson.stem}.html")
    cells = nbformat.read(lesson, 4).cells
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    article = html[html.index("<article") : html.index("</article>")]
    assert article.count("<img ") >= sum("image/png" in data for data in outputs)
    assert (
        f"mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab%2Ftree%2Fnotebooks%2F{lesson.name}" in html
    )
    assert f"colab.research.google.com/github/OWNER/NAME/blob/colab-notebooks/{lesson.name}" in html
    assert (site / "colab" / lesson.name).exists()
    stubs = sum("exercise" in cell.metadata.get("tags", []) for cell in cells)
    assert article.count('<details class="hints">') == stubs
    assert (f"slides/{lesson.stem}.html" in html) == has_slides(lesson)


def test_the_menu_reaches_every_page_and_the_reference_every_public_name(site):
    front = text(site / "index.html")
    for path in [*ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.ipynb")]:
        assert f'href="{path.parent.name}/{path.stem}.html"' in front
    reference = text(site / "reference.html")
    assert [name for name in public_names if f'id="lscbm.{name}"' not in reference] == []
    assert "--sigma" in reference and 'id="lscbm.datasets.load_prices"' in reference
    assert "<img" in text(site / "sample-report" / "report.html")
