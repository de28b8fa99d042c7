"""Lesson 10's own cells, run on altered prices and compared with independent answers."""

import io
from contextlib import redirect_stdout

import matplotlib.pyplot as plt
import nbformat
import networkx as nx
import numpy as np
import pytest

from lscbm import datasets
from lscbm._support.files import notebooks_folder
from lscbm.course.lessons.money_decisions.checks import calm_wins

CELLS = nbformat.read(notebooks_folder() / "10_money_decisions.ipynb", as_version=4).cells


def run_backtest(altered_year=None):
    """Run the lesson up to its judgement of the hedges, on the prices from 2020 on.

    Gives the lesson's variables, and what the cells that are tagged "december" printed.
    """
    prices, index = datasets.load_prices("us20").loc["2020":], datasets.load_index().loc["2020":]
    if altered_year:
        rng, days = np.random.default_rng(0), prices.index.year == altered_year
        prices.loc[days] *= rng.lognormal(0, 0.003, prices.loc[days].shape)
        index.loc[days] *= rng.lognormal(0, 0.003, days.sum())
    names, printed = {}, []
    with pytest.MonkeyPatch.context() as patch, plt.rc_context():
        patch.setattr(datasets, "load_prices", lambda name: prices)
        patch.setattr(datasets, "load_index", lambda: index)
        patch.setattr(plt, "show", lambda: plt.close("all"))
        patch.setattr("lscbm.course.setup", lambda: None)
        for cell in CELLS[: [cell.id for cell in CELLS].index("trap")]:
            tags = cell.metadata.get("tags", [])
            if cell.cell_type == "code" and not {"exercise", "widget"} & set(tags):
                with redirect_stdout(io.StringIO()) as text:
                    exec(cell.source, names)
                printed += [text.getvalue()] * ("december" in tags)
    return names, printed


@pytest.fixture(scope="module")
def real():
    return run_backtest()


def test_changing_the_later_years_prices_changes_no_december_decision(real):
    (lesson, printed), (altered, altered_printed) = real, run_backtest(2022)
    assert altered_printed == printed and "Module: " in "".join(printed)
    for decision in ("module", "my_hedges", "unrelated", "plans"):
        assert altered[decision] == lesson[decision]
    assert not altered["risk_left"].loc[2022].equals(lesson["risk_left"].loc[2022])


def test_changing_the_earlier_years_prices_does_change_the_decisions(real):
    lesson, altered = real[0], run_backtest(2021)[0]
    assert altered["plans"][2021] == lesson["plans"][2021]
    assert altered["plans"][2022] != lesson["plans"][2022]
    assert altered["my_hedges"] != lesson["my_hedges"]


def test_the_baskets_are_as_large_as_networkx_finds(real):
    lesson = real[0]
    for year, plan in lesson["plans"].items():
        C = lesson["returns"].loc[str(year - 1), lesson["stocks"]].corr()
        cutoff = np.quantile(C.to_numpy()[np.triu_indices(len(C), 1)], 0.4)
        for name, edges in [("module", C >= 0.5), ("unrelated set", cutoff > C)]:
            cliques = [
                sorted(clique) for clique in nx.find_cliques(nx.from_pandas_adjacency(edges))
            ]
            assert plan["baskets"][name] in cliques
            assert len(plan["baskets"][name]) == max(map(len, cliques))


def test_the_picture_shows_the_money_of_a_hedge_that_is_reset_daily(real):
    lesson = real[0]
    simple = lesson["prices"].pct_change()
    ratio = np.polyfit(simple.loc["2021", "index"], simple.loc["2021", "XOM"], 1)[0]
    value = np.cumprod([1, *(1 + simple["XOM"] - ratio * simple["index"]).loc["2022"]])
    top, bottom = lesson["draw_money"]({"hedged": lesson["my_hedges"]["index"]}, 2022).axes
    assert top.lines[0].get_ydata() == pytest.approx(value)
    drawdown = 100 * (value / np.maximum.accumulate(value) - 1)
    assert bottom.lines[0].get_ydata() == pytest.approx(drawdown, abs=1e-8)


def test_no_year_has_an_opposite_faction():
    returns = datasets.load_prices("us20").pct_change()
    assert returns.groupby(returns.index.year).corr().min().min() > -0.5


def test_the_investigations_finding_is_the_one_that_its_solution_states():
    wins = calm_wins(datasets.load_prices("us20").pct_change().iloc[1:])
    [solution] = [cell for cell in CELLS if cell.id == "solution-calm-years"]
    assert f"in {len(wins)} of the 32 years" in solution.source
