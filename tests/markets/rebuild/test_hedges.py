"""The controls of a hedge, on simulated markets whose truth is known."""

import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import markets
from lscbm.markets.rebuild.hedges import built_to_oppose, partner_correlations
from lscbm.simulated import simulated_market


def found_and_followed(seed, **planted):
    returns = simulated_market(100, 500, rng=seed, **planted)
    earlier, later = returns.iloc[:250], returns.iloc[250:]
    network = lscbm.validated_network(earlier, remove_market=True)
    module = lscbm.largest_module(network, 0.1, min_faction=1)
    return partner_correlations(module, earlier, later)


def test_factions_of_chance_do_no_better_than_a_random_partner_a_year_later():
    table = pd.DataFrame([found_and_followed(seed) for seed in range(40)]).mean()
    assert table["found"] < table["random_partner"] - 0.05  # the search flatters its own year
    assert table["next_year"] == pytest.approx(table["random_partner"], abs=0.02)
    assert table["simple_partner"] < table["random_partner"]  # a low beta lasts


def test_planted_factions_keep_their_lead():
    table = pd.DataFrame([found_and_followed(seed, group=8, opposed=6) for seed in range(10)])
    assert (table["next_year"] < table["random_partner"] - 0.2).all()
    assert table["next_year"].mean() == pytest.approx(table["found"].mean(), abs=0.05)


def test_the_figures_are_those_of_pandas_and_skip_a_stock_that_left():
    returns = simulated_market(8, 120, rng=1).set_axis(list("ABCDEFGH"), axis=1)
    earlier, later = returns.iloc[:60], returns.iloc[60:].drop(columns="C")
    module = lscbm.Module(tuple("ABCDE"), (tuple("ABC"), tuple("DE")), True, 5, 0.3)
    before, after = (table.corr().loc[["A", "B"], "D":].mean() for table in (earlier, later))
    assert partner_correlations(module, earlier, later) == pytest.approx(
        {
            "found": before[["D", "E"]].mean(),
            "next_year": after[["D", "E"]].mean(),
            "random_partner": after.mean(),
            "simple_partner": after[before.sort_values().index[:2]].mean(),
        }
    )
    with pytest.raises(lscbm.InputError, match="two factions"):
        partner_correlations(module, earlier, later.drop(columns=["D", "E"]))


def test_no_ordinary_fund_is_built_to_oppose():
    classes = markets.load_stocks("funds")["sector"]
    opposed = set(classes.index[built_to_oppose(classes)])
    assert {"SH", "TBT", "VXX", "UUP"} < opposed and len(opposed) == 12
    hedges = markets.load_hedges("funds")
    ordinary = hedges.query("case == 'ordinary funds'")["module"]
    assert len(ordinary) > 0 and not opposed.intersection(np.concatenate(list(map(list, ordinary))))
    for module in hedges.query("case == 'all funds'")["module"]:
        assert opposed & set(module)
