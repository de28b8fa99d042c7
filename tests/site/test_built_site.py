"""The real site, built once, as a reader meets it in a browser with the network blocked."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from lscbm import __all__ as public_names
from lscbm import markets
from tests.browser import chromium
from tests.site.test_slides import lesson_with_deck
from tools.site.build import ROOT, build_site
from tools.site.cells import lessons
from tools.site.launch import parse_repository
from tools.site.preview import each_slide
from tools.site.slides import has_slides, write_deck

LESSONS = lessons(ROOT)
NUMBERED = [path for path in LESSONS if path.name[0].isdigit()]
LAPTOP, PHONE = {"width": 1280, "height": 720}, {"width": 375, "height": 700}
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


def shown_codes(page, column):
    tips = page.eval_on_selector_all(f".{column} .dot", "dots => dots.map(d => d.dataset.tip)")
    return sorted(tip.split(" · ")[0] for tip in tips)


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
    check("china", 2015, 0.7)
    assert page.text_content("#chance") == markets.load_null_test("china", 2015).verdict
    page.press("#sigma", "ArrowLeft")
    assert page.text_content("#chance") == ""  # the test was of another sigma
    check("china", 2015, 0.65)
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
    expect(page.locator("#tip")).to_be_visible()
    code, name, industry = page.inner_text("#tip").split(" · ")
    assert markets.load_stocks("china", [code]).iloc[0, :2].tolist() == [name, industry]

    page.click("#explorer summary")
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


def slide_faults(page, deck):
    return {number: faults for number, faults in each_slide(page, deck) if faults}


@pytest.mark.parametrize("lesson", NUMBERED, ids=lambda path: path.stem)
def test_every_slide_fits_a_projector(page, lesson, tmp_path):
    write_deck(lesson, tmp_path)  # away from the site, as on a lecturer's memory stick
    assert slide_faults(page, tmp_path / f"{lesson.stem}.html") == {}


def test_a_slide_that_does_not_fit_is_noticed(page, tmp_path):
    texts = ["A few words", "word " * 600, f"$${'x + ' * 60}x$$", r"$\frac{1$"]
    lesson = lesson_with_deck(tmp_path, "".join(f"## Title\n\n{each}\n\n" for each in texts))
    faults = slide_faults(page, write_deck(lesson, tmp_path))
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
    assert (f"slides/{lesson.stem}.html" in html) == has_slides(lesson)


def test_the_menu_reaches_every_page_and_the_reference_every_public_name(site):
    front = text(site / "index.html")
    for path in [*ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.ipynb")]:
        assert f'href="{path.parent.name}/{path.stem}.html"' in front
    reference = text(site / "reference.html")
    assert [name for name in public_names if f'id="lscbm.{name}"' not in reference] == []
    assert "--sigma" in reference
    assert "<img" in text(site / "sample-report" / "report.html")
