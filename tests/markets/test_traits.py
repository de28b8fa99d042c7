import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lscbm.markets.formats import FORMAT_VERSION
from lscbm.markets.rebuild.traits import stock_traits, traits
from lscbm.markets.traits import FILE, load_traits


def test_own_volatility_is_what_a_regression_on_the_market_leaves():
    rng, days = np.random.default_rng(0), pd.bdate_range("2024-01-03", periods=240)
    returns = pd.DataFrame(rng.normal(0, 0.02, (240, 6)) + rng.normal(0, 0.02, (240, 1)), days)
    market, found = returns.mean(axis=1), stock_traits(returns).loc[0]
    left = returns[0] - stats.linregress(market, returns[0]).slope * market
    prices = np.exp(returns[0].cumsum())
    assert found["own"] == pytest.approx(left.std() * 240**0.5)
    assert found["plunge"] == pytest.approx(prices["2024-02-07"] / prices["2024-01-26"] - 1)


def test_the_stored_stocks_and_days_tell_of_the_same_plunge():
    stored = load_traits()
    by_stock = stored.stocks.groupby("member")["plunge"].mean()
    by_day = (1 + stored.daily.loc["2024-01-29":"2024-02-07"]).prod() - 1
    assert by_day[["others", "members"]].tolist() == pytest.approx(by_stock.tolist(), abs=0.01)


def test_the_prices_give_the_stored_file(shared):
    rebuilt = {"format_version": FORMAT_VERSION} | traits(shared / "data" / "china")
    assert rebuilt == json.loads(FILE.read_bytes())
