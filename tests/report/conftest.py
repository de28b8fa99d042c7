from dataclasses import replace

import pytest
from IPython.display import HTML

import lscbm
from lscbm import report
from lscbm.course.lessons.your_own_data.sample_export import write_sample
from lscbm.report import sections
from lscbm.report.settings import check_parameters
from lscbm.search.exact import search_network
from lscbm.simulated import simulated_market, simulated_prices


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """Simulated: SIM01-08 against SIM09-11, joined by SIM12-14 in 2024; SIM07 is suspended."""
    return write_sample(tmp_path_factory.mktemp("sample"), seed=0)[0]


@pytest.fixture
def file_of(tmp_path):
    """Write the prices of a `simulated_market`, or of the given returns."""

    def write(returns=None, **market):
        returns = simulated_market(**market, rng=0) if returns is None else returns
        simulated_prices(returns).rename_axis("date").to_csv(tmp_path / "simulated.csv")
        return tmp_path / "simulated.csv"

    return write


@pytest.fixture
def study_of():
    """The notebook's first cells, without a kernel."""

    def make(**parameters):
        settings = check_parameters(
            {"draws": 19} | parameters if {"prices", "example"} & set(parameters) else parameters
        )
        market = report.load_market(settings)
        heuristic = lscbm.max_balance_core(market.network, settings.sigma)
        optimum = search_network(market.network, replace(market.sample.options, time_limit=60))
        return report.Study(settings, market, heuristic, optimum)

    return make


@pytest.fixture
def shown(monkeypatch):
    def show(*arguments):
        outputs = []
        monkeypatch.setattr(sections, "display", outputs.append)
        report.show(*arguments)
        return " ".join(" ".join(o.data for o in outputs if isinstance(o, HTML)).split())

    return show
