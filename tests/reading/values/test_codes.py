import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, read_prices
from lscbm.reading.state import Reading
from lscbm.reading.values.codes import code_in_name, normalise


@pytest.mark.parametrize(
    ("written", "header", "expected"),
    [
        ("sz.000001 600000.XSHG SH600004 '000002", "code", "000001 600000 600004 000002"),
        ("000001.SH 000001.SZ 000001", "code", "000001.SH 000001.SZ 000001.SZ"),
        ("1 2304.0 600000", "code", "000001 002304 600000"),
        ("1 2", "stkcd", "000001 000002"),
        ("1 2", "code", "1 2"),
        ("1 600000", "permno", "1 600000"),
        ("00700 09988", "代码", "00700 09988"),
        ("1301 7203", "code", "1301 7203"),
        ("005930.KS BRK.B SHOP", "code", "005930.KS BRK.B SHOP"),
    ],
)
def test_normalise(written, header, expected):
    assert list(normalise(written.split(), {header}, Reading()).values()) == expected.split()


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("aapl_us_d.csv", "aapl"),
        ("daily_adjusted_IBM.csv", "IBM"),
        ("AAPL_2020-01-01_2020-12-31.csv.gz", "AAPL"),
        ("AAPL_202101.csv", "AAPL"),
        ("MSFT (1).csv", "MSFT"),
        ("MSFT_part2.csv", "MSFT"),
        ("prices_MSFT_1d.csv", "MSFT"),
        ("us/MSFT/prices.csv", "MSFT"),
        ("us/DATA.csv", "DATA"),
        ("浦发银行_600000.xlsx", "600000"),
        ("200011.csv", "200011"),
        ("005930.KS.csv", "005930.KS"),
    ],
)
def test_file_names(name, code):
    assert code_in_name(name, Reading()) == code


def test_restored_zeros_are_announced_and_optional(panel, long, write):
    path = write(long.astype({"code": int}).to_csv(index=False))
    with pytest.warns(DataWarning, match="leading zeros.*000001, 002304"):
        assert_frame_equal(read_prices(path), panel)
    assert "2304" in read_prices(path, keep_codes=True)
