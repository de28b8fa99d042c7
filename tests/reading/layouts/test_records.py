import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices


@pytest.mark.parametrize(
    ("row", "text", "cause"),
    [
        (2, "2021-13-45,1.5,2.5,3.5,4.5", "'2021-13-45' is not a date"),
        (40, "2021-02-30,1.5,2.5,3.5,4.5", "is not a date"),
        (71, "2021-04-31,1.5,2.5,3.5,4.5", "is not a date"),
        (40, ",1.5,2.5,3.5,4.5", "'' is not a date"),
        (40, "date,A,B,C,D", "is not a date"),
        (65, "2021-04-01,1.5,1,250.5,3.5,4.5", "6 cells"),
        (71, "2021-04-09,1.5,12", "cut off"),
        (65, "2021-04-01,1.5,oops,3.5,4.5", "stock 002304: 'oops' is not a number"),
    ],
)
def test_a_faulty_row_is_named(panel, write, row, text, cause):
    lines = panel.to_csv().splitlines()
    lines[row - 1] = text
    with pytest.raises(InputError, match=rf"prices.csv, row {row}\b.*{cause}"):
        read_prices(write("\n".join(lines)))


def test_totals_and_short_rows_are_announced(panel, write):
    with pytest.warns(DataWarning, match="without a date.*row 72"):
        assert_frame_equal(read_prices(write(panel.to_csv() + "Mean,1,2,3,4\n")), panel)
    panel = panel.iloc[:, :3]
    with pytest.warns(DataWarning, match="short rows.*row 32"):
        text = "\n".join(line.rstrip(",") for line in panel.to_csv().splitlines())
        assert_frame_equal(read_prices(write(text)), panel)


@pytest.mark.parametrize(
    ("column", "trading", "suspended"),
    [
        ("tradestatus", 1, 0),
        ("paused", 0.0, 1.0),
        ("交易状态", "交易", "停牌一天"),
        ("Vol.", "1.2K", "-"),
    ],
)
def test_suspensions(panel, write, column, trading, suspended):
    table = panel.ffill().melt(ignore_index=False, var_name="code", value_name="close")
    table[column] = [suspended if gap else trading for gap in panel.isna().to_numpy().T.ravel()]
    path = write(table.to_csv())
    prices = read_prices(path)
    assert_frame_equal(prices, panel)
    assert prices.attrs["notes"][-1].startswith("Blanked 2 prices")
    assert_frame_equal(read_prices(path, keep_suspended=True), panel.ffill())


def test_no_volume_alone_is_no_suspension(write):
    rows = ["FX,1.5,0", "A,2.5,10", "FX,1.5,0", "A,2.6,0"]
    text = "".join(f"2021-01-0{4 + i // 2},{row}\n" for i, row in enumerate(rows))
    prices = read_prices(write("date,code,close,volume\n" + text))
    assert prices.to_dict("list") == {"A": [2.5, 2.6], "FX": [1.5, 1.5]}


def test_a_price_needs_a_code(write):
    with pytest.raises(InputError, match="row 3 has a price but no stock code"):
        read_prices(write("date,code,close\n2021-01-04,A,1.5\n2021-01-05,,1.6\n"))
