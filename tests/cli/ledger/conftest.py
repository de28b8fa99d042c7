from pathlib import Path
from unittest.mock import patch

import pytest

from lscbm import experiments
from lscbm.cli.ledger.robustness import stored_evidence
from lscbm.cli.ledger.runs import run_studies
from lscbm.cli.ledger.years import market_years


@pytest.fixture(scope="session")
def years():
    return market_years(None)[0]


@pytest.fixture(scope="session")
def runs():
    with patch.object(experiments, "run", experiments.stored):
        return run_studies(False, Path())


@pytest.fixture(scope="session")
def evidence():
    return stored_evidence()
