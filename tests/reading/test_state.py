import numpy as np
import pandas as pd
import pytest

from lscbm import DataWarning, read_prices
from lscbm.options import StudyOptions
from lscbm.pipeline.sample import load_sample


def test_routine_repairs_warn_in_python_but_are_no_cautions(panel, write):
    write("Prices, simulated\n", "README.txt")
    folder = write(panel.assign(DEAD=np.nan, remark="none today").to_csv()).parent
    with pytest.warns(DataWarning) as caught:
        prices = read_prices(folder)
    assert len(caught) == 3
    assert {str(warning.message) for warning in caught} < set(prices.attrs["notes"])
    assert prices.attrs["cautions"] == []


@pytest.mark.parametrize(
    ("column", "step", "fall", "is_caution"),
    [
        ("close", "B", 0.7, True),
        ("adj close", "B", 0.7, False),
        ("close", "ME", 0.7, False),
        ("close", "ME", 0.5, True),
    ],
)
def test_a_fall_is_a_caution_if_it_may_be_a_split(panel, write, column, step, fall, is_caution):
    panel.index = pd.date_range("2015-01-01", periods=70, freq=step, name="date")
    panel.iloc[40:, 1] *= fall
    rows = panel.melt(ignore_index=False, var_name="code", value_name=column)
    sample = load_sample(write(rows.to_csv()), StudyOptions(min_share=0.9))
    assert any("split" in caution for caution in sample.cautions) == is_caution


def test_a_matrix_records_the_nodes_that_it_drops(panel, write):
    matrix = panel.assign(DEAD=np.nan).diff().corr()
    sample = load_sample(write(matrix.to_csv()), StudyOptions(), networks=True)
    assert sample.dropped == {"DEAD": "no weight in the matrix"}
    assert sample.cautions == []


def test_a_large_loss_is_a_caution_even_without_a_remedy(panel, write):
    sample = load_sample(write(panel.assign(A=1.5, B=2.5, C=3.5).dropna().to_csv()), StudyOptions())
    assert sample.cautions == ["Only 4 of 7 stocks could be used; the notes say why."]
