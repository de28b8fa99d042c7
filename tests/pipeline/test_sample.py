import numpy as np
import pandas as pd
import pytest

from lscbm import InputError, currencies, datasets
from lscbm.options import StudyOptions
from lscbm.pipeline.nouns import noun_for
from lscbm.pipeline.sample import load_sample


@pytest.mark.parametrize(
    ("written", "typed", "meant"),
    [
        ("sz.000002", "sz.000002", "000002"),
        ("000002.XSHE", "000002.SZ", "000002"),
        ("2", "2", "000002"),
        (";000002", ";000002", "000002"),
        ("BRK.B", "brk-b", "BRK.B"),
        ("Acme, Inc", "Acme, Inc", "Acme, Inc"),
        ("000001.SS", "000001.SS", "000001.SH"),
        ("000001.SS", "sz000001", "000001.SZ"),
    ],
)
def test_a_code_is_found_as_the_user_spells_it(prices, find, tmp_path, written, typed, meant):
    others = ["000001.SZ" if "SS" in written else "600100", *(f"6000{i}" for i in range(10, 20))]
    prices.set_axis([written, *others], axis=1).to_csv(path := tmp_path / "p.csv")
    result, _ = find(path, "--containing", typed)
    assert result["containing"] == [meant] and meant in result["members"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["000001"], "may be '000001.SH' or '000001.SZ'"),
        (["S2,XYZ"], "no node 'XYZ'"),
        (["s10", "--exclude", "S1"], "'S10' is not in the network, since it was dropped: excluded"),
    ],
)
def test_an_absent_code_is_an_error_that_says_why(prices, find, tmp_path, arguments, cause):
    prices.rename(columns={"S0": "000001.SZ", "S1": "000001.SS"}).to_csv(path := tmp_path / "p.csv")
    result, said = find(path, "--containing", *arguments)
    assert result is None and cause in said


def test_the_nodes_of_an_edge_list_are_found_by_their_numbers(find, tmp_path):
    (path := tmp_path / "edges.txt").write_text("1 2 1\n2 3 1\n1 3 1\n3 4 1\n")
    assert find(path, "--containing", "2")[0]["members"] == [1, 2, 3]


def test_a_sample_says_how_many_were_used_and_what_would_keep_more(prices, tmp_path):
    prices.iloc[5, 0] = np.nan
    prices.assign(EMPTY=np.nan).to_csv(path := tmp_path / "p.csv")
    sample = load_sample(path, StudyOptions(exclude=("S11",)))
    assert (sample.given, sample.network.n) == (12, 10)
    assert sample.keep_more == "--min-share 0.9 (min_share=0.9) would keep 11"
    assert load_sample(path, StudyOptions(min_share=0.9)).keep_more == ""


@pytest.mark.parametrize(
    ("codes", "plural"),
    [
        (["600519", "000001.SZ", "300750"], "stocks"),
        (list(currencies.currency_prices(2022)), "currencies"),
        (["EUR/USD", "gbpusd", "JPY=X"], "currencies"),
        (["VFIAX", "510300", "World Fund A"], "funds"),
        (["SPY", "XOM", "GLD", "NOK"], "series"),
        ([0, 1, 2], "series"),
    ],
)
def test_series_are_called_stocks_only_if_that_is_known(codes, plural):
    assert noun_for(codes)[1] == plural


def test_an_example_is_treated_as_its_file_would_be(tmp_path):
    datasets.load_prices("us20").to_csv(path := tmp_path / "us20.csv")
    options = {"start": "2020-03", "end": "2020", "exclude": ("A",)}
    example = load_sample([], StudyOptions(example="us20", containing=("xom",), **options))
    file = load_sample(path, StudyOptions(**options))
    pd.testing.assert_frame_equal(example.returns, file.returns, check_index_type=False)
    assert example.dropped == file.dropped and example.options.containing == ("XOM",)
    assert datasets.CAUTION in example.cautions[0] and example.noun == ("stock", "stocks")
    assert example.stocks.loc["XOM", "name"] == "Exxon Mobil" and file.stocks is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"sheet": "A"}, "--sheet is for files"), ({"start": "2030"}, "run from")],
)
def test_an_example_refuses_what_it_cannot_do(options, cause):
    with pytest.raises(InputError, match=cause):
        load_sample([], StudyOptions(example="us20", **options))
