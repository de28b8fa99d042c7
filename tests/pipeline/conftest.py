import json

import numpy as np
import pandas as pd
import pytest

from lscbm.cli import main


@pytest.fixture
def prices():
    """Simulated: twelve stocks on 200 days, of which the first five follow one factor."""
    rng = np.random.default_rng(0)
    steps = rng.normal(0, 0.02, (200, 1)) * (np.arange(12) < 5) + rng.normal(0, 0.005, (200, 12))
    days = pd.bdate_range("2021-01-04", periods=200, name="date")
    return pd.DataFrame(50 * np.exp(steps.cumsum(axis=0)), days).round(2).add_prefix("S")


@pytest.fixture
def find(capsys):
    """Run `lscbm find`, and give its result (None if it refuses) and all that it said."""

    def find(*arguments):
        status = main(["find", *map(str, arguments), "--json"])
        out, said = capsys.readouterr()
        return None if status else json.loads(out), said

    return find
