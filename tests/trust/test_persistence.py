import numpy as np
import pytest
from scipy import optimize

from lscbm import InputError, largest_module, persistence, validated_network
from lscbm.simulated import simulated_market


def periods(**options):
    returns = simulated_market(60, 500, rng=0, **options)
    return returns[:250], returns[250:].copy()


def mean_correlation(returns, stocks, method="pearson"):
    matrix = returns[list(stocks)].corr(method).to_numpy()
    return matrix[np.triu_indices(len(stocks), k=1)].mean()


@pytest.fixture(scope="module")
def industry():
    first, second = periods(group=8, group_strength=0.8)
    return largest_module(validated_network(first)), first, second


@pytest.fixture(scope="module")
def opposed():
    first, second = periods(correlation=0.1, group=7, opposed=4, group_strength=0.8)
    return largest_module(validated_network(first), 0.5), first, second


@pytest.mark.parametrize("estimator", ["pearson", "spearman"])
def test_the_figures_are_those_of_pandas(industry, estimator):
    module, first, second = industry
    second = second.mask(np.random.default_rng(0).random(second.shape) < 0.05)
    after = persistence(module, second, earlier=first, estimator=estimator)
    rival = tuple(first.corrwith(first.mean(axis=1)).nlargest(8).index)

    assert after.rival.stocks == rival
    for pick, stocks in ((after.members, module.members), (after.rival, rival)):
        assert pick.before == pytest.approx(mean_correlation(first, stocks, estimator))
        assert pick.after == pytest.approx(mean_correlation(second, stocks, estimator))
    assert after.everyone == pytest.approx(mean_correlation(second, second.columns, estimator))
    assert (after.members.intact, after.members.strong, after.hedge) == (8, 1, None)
    assert not after.hindsight and "hindsight" not in after.verdict


def test_a_group_that_dissolves_is_seen_to(industry):
    module, first, _ = industry
    after = persistence(module, periods()[1], earlier=first)
    assert after.members.before > 0.8 > 0.5 > after.members.after
    assert "none of the members still form a module" in after.verdict


def test_neither_rival_nor_weights_depend_on_the_later_returns(opposed):
    module, first, second = opposed
    other = second * 0 + np.random.default_rng(1).normal(size=second.shape)
    one, two = (persistence(module, later, earlier=first) for later in (second, other))
    assert one.rival.factions == two.rival.factions
    assert one.hedge.weight == two.hedge.weight != 0.5
    assert one.rival_hedge.weight == two.rival_hedge.weight
    assert one.hedge.correlation < -0.5 < two.hedge.correlation


def test_without_the_earlier_returns_it_says_what_it_did(opposed):
    module, _, second = opposed
    after = persistence(module, second)
    assert after.hindsight and after.members.before is None and after.hedge.weight == 0.5
    assert "hindsight" in after.verdict and "half and half" in after.verdict


def test_the_hedge_is_the_earlier_periods_safest_mix_held_later(opposed):
    module, first, second = opposed
    a, b = map(list, module.factions)

    def risk(weight, returns):
        return (weight * returns[a].mean(axis=1) + (1 - weight) * returns[b].mean(axis=1)).std()

    best = optimize.minimize_scalar(risk, bounds=(0, 1), args=(first,)).x
    after = persistence(module, second, earlier=first, remove_market=True, min_faction=2)
    hedge = after.hedge
    assert hedge.weight == pytest.approx(best, abs=1e-4)
    assert hedge.risk_both == pytest.approx(risk(hedge.weight, second))
    assert (hedge.risk_a, hedge.risk_b) == pytest.approx((risk(1, second), risk(0, second)))
    assert hedge.risk_both < hedge.risk_unrelated < hedge.risk_a
    assert after.members.after > 0.7 and after.members.intact == module.size


def test_the_market_is_that_of_all_stocks_not_of_the_members(industry):
    module, first, second = industry
    market = second.mean(axis=1)
    residuals = second - np.outer(market, second.apply(market.cov) / market.var())
    after = persistence(module, second, earlier=first, remove_market=True)
    assert after.members.after == pytest.approx(mean_correlation(residuals, module.members))
    assert "strongest pattern" in after.rule
    assert set(after.rival.stocks) == set(module.members)
    assert "sharing 8 with the module" in after.verdict


def test_members_that_are_missing_later_are_reported(industry):
    module, first, second = industry
    gone, empty, frozen = module.members[:3]
    later = second.drop(columns=gone).assign(**{empty: np.nan, frozen: 0.0})
    after = persistence(module, later, earlier=first)
    assert after.missing == (gone, empty, frozen)
    assert after.members.stocks == module.members[3:] and len(after.rival.stocks) == 5
    assert "3 members" in after.verdict and gone in after.verdict


def test_with_one_faction_gone_there_is_no_hedge(opposed):
    module, first, second = opposed
    after = persistence(module, second.drop(columns=list(module.factions[0])), earlier=first)
    assert after.members.factions == (module.factions[1], ()) and after.hedge is None


def test_bad_input_names_its_cause(industry):
    module, first, second = industry
    empty = largest_module(np.eye(4))
    for arguments, options, cause in [
        ((module.members, second), {}, "a search's result"),
        ((empty, second), {}, "module is empty"),
        ((module, second.to_numpy()), {}, "0 of the module's 8"),
        ((module, second[:3]), {}, "too few days"),
        ((module, second.replace(second.iloc[0, 0], np.inf)), {}, "infinite"),
        ((module, first), {"earlier": second}, "out of sample"),
        ((module, second), {"earlier": first.drop(columns=module.members[0])}, "earlier lacks"),
        ((module, second), {"estimator": "kendall"}, "estimator must be"),
    ]:
        with pytest.raises(InputError, match=cause):
            persistence(*arguments, **options)


def test_the_neighbours_are_the_best_centre_and_its_nearest_stocks():
    first, second = periods(correlation=0.62)
    module = largest_module(validated_network(first))
    nearest = {stock: row.nlargest(module.size) for stock, row in first.corr().items()}
    expected = max(nearest.values(), key=lambda row: row.mean()).index
    after = persistence(module, second, earlier=first)
    assert after.neighbours.stocks == tuple(expected)
    assert after.neighbours.after == pytest.approx(mean_correlation(second, expected))


def test_the_verdict_measures_the_module_against_the_stronger_pick(industry):
    module, first, second = industry
    after = persistence(module, second, earlier=first)
    assert after.members.after > after.rival.after + 0.1
    assert after.stronger_rival is after.neighbours and "about as closely as" in after.headline


def test_the_neighbours_of_two_factions_have_two_factions(opposed):
    module, first, second = opposed
    neighbours = persistence(module, second, earlier=first).neighbours
    for picked, found, planted in zip(
        neighbours.factions, module.factions, first.attrs["factions"], strict=True
    ):
        assert len(picked) == len(found) and set(picked) <= set(planted)


@pytest.mark.parametrize("side", [0, 1])
def test_a_module_that_had_to_hold_a_stock_meets_that_stocks_neighbours(opposed, side):
    plain, first, second = opposed
    stock = plain.factions[side][-1]
    module = largest_module(validated_network(first), 0.5, containing=[stock])
    after = persistence(module, second, earlier=first)
    closest = first.corr()[stock].nlargest(len(module.factions[side])).index
    assert set(after.neighbours.factions[side]) == set(closest)
    assert f"{stock} with the nearest neighbours" in after.verdict
