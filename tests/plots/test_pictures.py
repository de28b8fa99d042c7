import re
from base64 import b64decode
from html import unescape
from io import BytesIO
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from nbval.plugin import get_sanitize_patterns
from PIL import Image

from lscbm import InputError, Module
from lscbm.plots.industries import COLOURS, industry_colours
from lscbm.plots.members import member_labels
from lscbm.plots.pictures import market_map, module_picture, price_picture, size_through_time

CODES = tuple(f"{number:06}" for number in range(400))
STOCKS = pd.DataFrame(
    {"name": [f"公司 {code}" for code in CODES], "industry": ["Banks", "Banks", "Coal", ""] * 100},
    index=CODES,
)


def module_of(a, b=0, first=0):
    codes = CODES[first : first + a + b]
    return Module(codes, (codes[:a], codes[a:]), True, a + b, 0.7)


def tips(picture):
    return [unescape(tip) for tip in re.findall("<title>(.*?)</title>", picture.html())]


def texts(picture):
    return [text.get_text() for text in picture.figure.axes[0].texts]


def prices_of(count, days=30):
    steps = np.random.default_rng(0).normal(0, 0.02, (days, count))
    index = pd.bdate_range("2024-01-01", periods=days)
    return pd.DataFrame(20 * np.exp(steps.cumsum(axis=0)), index, CODES[:count])


PICTURES = {
    "ring": lambda stocks: module_picture(module_of(5, 2), stocks),
    "tiles": lambda stocks: module_picture(module_of(30, 9), stocks),
    "small tiles": lambda stocks: module_picture(module_of(350), stocks),
    "map": lambda stocks: market_map([module_of(9, 2), module_of(3, first=11)], stocks, np.eye(2)),
    "prices": lambda stocks: price_picture(module_of(3, 2), prices_of(9), stocks),
}


@pytest.mark.filterwarnings("error")  # such as a glyph that the fonts lack
@pytest.mark.parametrize(
    ("kind", "size"), [("ring", 7), ("tiles", 39), ("small tiles", 350), ("map", 14), ("prices", 5)]
)
def test_each_stock_has_one_tooltip_with_its_code_name_and_industry(kind, size):
    expected = [
        f"{code} · {name} · {industry}".removesuffix(" · ")
        for code, name, industry in STOCKS[:size].itertuples()
    ]
    assert sorted(tips(PICTURES[kind](STOCKS))) == expected


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["ring", "tiles", "map"])
def test_a_users_text_stays_text_whatever_its_letters(kind):
    odd = r"</title><script>$\oops$"
    stocks = pd.DataFrame({"name": odd, "industry": [odd, "银行", None]}, index=CODES[:3])
    html = PICTURES[kind](stocks).html()
    assert "<script" not in html and f"000000 · {odd} · {odd}" in unescape(html)


def test_one_output_holds_the_tooltips_and_a_plain_image_and_never_varies():
    data, _ = PICTURES["map"](None)._repr_mimebundle_()
    assert data == PICTURES["map"](None)._repr_mimebundle_()[0]
    assert data["text/plain"] == "<Picture: A map of the market: modules of 11, 3 members>"
    assert data["image/png"] in data["text/html"] and len(data["text/html"]) < 40_000


def test_nbval_overlooks_another_machines_fonts_but_not_another_stock():
    def compared(stocks, font_size):
        with mpl.rc_context({"font.size": font_size}):
            html = PICTURES["prices"](stocks).html()
        rules = (Path(__file__).parents[1] / "nbval.cfg").read_text()
        for pattern, replacement in get_sanitize_patterns(rules):
            html = re.sub(pattern, replacement, html)
        return html

    assert compared(STOCKS, 10) == compared(STOCKS, 14) != compared(STOCKS[1:], 10)


def test_a_tooltip_lies_on_its_stocks_dot():
    data, metadata = market_map([module_of(8)], STOCKS)._repr_mimebundle_()
    image = Image.open(BytesIO(b64decode(data["image/png"]))).convert("RGB")
    scale = image.width / metadata["image/png"]["width"]
    dots = re.findall(r'cx="(\d+)" cy="(\d+)"[^>]*><title>[^<]* · (Banks|Coal)', data["text/html"])
    assert len(dots) == 6
    for x, y, industry in dots:
        seen = np.array(image.getpixel((scale * int(x), scale * int(y)))) / 255
        assert seen == pytest.approx(to_rgb(COLOURS[industry == "Coal"]), abs=0.03)


def test_the_map_prints_sizes_industries_and_correlations():
    modules = [module_of(7), module_of(3, first=8)]
    printed = texts(market_map(modules, STOCKS, [[0.81, -0.25], [-0.25, 0.9]]))
    assert {"7", "3", "Banks (4), Coal (2)", ".81", "−.25", ".90"} <= set(printed)
    assert texts(market_map([], STOCKS, [])) == ["no module"]
    with pytest.raises(InputError, match="2 by 2"):
        market_map(modules, STOCKS, np.eye(3))


def test_tiles_count_each_industry_and_gather_the_rare_ones():
    stocks = pd.DataFrame({"industry": ["Banks"] * 20 + list("ABCDEFGHIJKL")}, index=CODES[:32])
    printed = texts(module_picture(module_of(35), stocks))
    counts = dict(zip(printed, printed[1:], strict=False))
    assert [counts[row] for row in ("Banks", "4 other industries", "unclassified")] == [
        "20",
        "4",
        "3",
    ]


def test_labels_fall_back_from_name_to_code_to_number():
    stocks = pd.DataFrame({"name": ["Société", "石油"]}, index=["A", "B"])
    with mpl.rc_context({"font.family": ["DejaVu Sans"]}):
        assert member_labels(["A", "B", "航空"], stocks) == {"A": "Société", "B": "B", "航空": "#3"}


def test_an_industry_keeps_its_colour_from_picture_to_picture():
    industries = {"1": "Banks", "2": "Banks", "3": "Coal"}
    assert industry_colours(["Coal"], industries) == {"Coal": COLOURS[1]}


def test_prices_start_at_100_and_averages_are_geometric_even_across_a_gap():
    prices = prices_of(6)
    growth = prices.iloc[-1] / prices.iloc[0]
    ax = price_picture(module_of(3), prices).figure.axes[0]
    (members,) = ax.findobj(LineCollection)
    ends = np.array([line[[0, -1], 1] for line in members.get_segments()])
    assert ends == pytest.approx(np.column_stack([[100] * 3, 100 * growth[:3]]))
    module, market = (line.get_ydata()[-1] for line in ax.lines)
    assert module == pytest.approx(100 * growth[:3].prod() ** (1 / 3))
    assert market == pytest.approx(100 * growth.prod() ** (1 / 6))

    prices.iloc[5:9, :3] = np.nan
    ax = price_picture(module_of(3), prices).figure.axes[0]
    assert ax.lines[0].get_ydata()[-1] == pytest.approx(module)


def test_a_windows_coloured_part_is_its_commonest_industry():
    days = pd.to_datetime(["2024-01-31", "2024-02-29", "2024-03-29"])
    members = [CODES[:7], (), (CODES[2], CODES[6], CODES[8])]
    windows = pd.DataFrame({"end": days, "size": [7, 0, 3], "members": members})
    picture = size_through_time(windows.assign(proved=[True, True, False]), STOCKS)
    assert tips(picture) == [
        "2024-01-31: 7 stocks, 4 in Banks",
        "2024-02-29: no module",
        "2024-03-29: 3 stocks, 2 in Coal",
    ]
    whole, leading, _ = picture.figure.axes[0].findobj(PolyCollection)
    assert [path.vertices[:, 1].max() for path in whole.get_paths()] == [7, 0, 3]
    assert [path.vertices[:, 1].max() for path in leading.get_paths()] == [4, 0, 2]
    key = [text.get_text() for text in picture.figure.legends[0].texts]
    assert key == ["Banks", "Coal", "the other members", "not proved: may be larger"]


def test_a_stored_count_of_the_industry_serves_where_members_lack_labels():
    row = {"end": 1, "size": 10, "members": CODES[:10], "industry": "Coal", "industry_share": 0.7}
    assert tips(size_through_time(pd.DataFrame([row]), STOCKS[:3])) == ["1: 10 stocks, 7 in Coal"]
    assert tips(size_through_time(pd.DataFrame([row]), STOCKS[:2])) == ["1: 10 stocks, 2 in Banks"]
