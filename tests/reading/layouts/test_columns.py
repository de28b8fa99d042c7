"""Codes and prices under names that the reader does not know."""

import numpy as np
import pandas as pd
import pytest

from lscbm import DataWarning, InputError, read_prices


@pytest.mark.parametrize("order", ["date", "code"])
@pytest.mark.parametrize(("name", "prefix"), [("Osake", "X"), ("", "X"), ("firm_id", "")])
def test_codes_are_the_column_that_tells_a_dates_rows_apart(
    panel, long, write, order, name, prefix
):
    rows = long.sort_values(order).assign(code=prefix + long["code"])
    rows.insert(1, "Currency", "EUR")
    with pytest.warns(DataWarning, match="Took the codes"):
        prices = read_prices(write(rows.rename(columns={"code": name}).to_csv(index=False)))
    pd.testing.assert_frame_equal(prices, panel.add_prefix(prefix))


def test_a_constant_label_beside_one_stock_is_no_code(panel, write):
    rows = pd.DataFrame({"Currency": "EUR", "Close": panel["000001"]})
    assert read_prices(write(rows.to_csv(), "SAP.csv")).columns.tolist() == ["SAP"]


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("variable", ["Open", "High", "Low", "Close"]),
        ("what", ["Open", "High", "Low", "Close"]),
        ("bar", ["1", "2", "3", "4"]),
    ],
)
def test_fields_and_bars_of_one_stock_are_no_codes(panel, write, name, labels):
    rows = panel.set_axis(labels, axis=1).melt(var_name=name, ignore_index=False)
    with pytest.raises(InputError, match="different prices"):
        read_prices(write(rows.to_csv()))


def test_a_lone_column_of_numbers_is_the_price(panel, long, write):
    with pytest.warns(DataWarning, match="'px', the only column"):
        prices = read_prices(write(long.rename(columns={"close": "px"}).to_csv()))
    pd.testing.assert_frame_equal(prices, panel)
    assert "'px'" in prices.attrs["cautions"][0]


@pytest.mark.parametrize("name", ["dividend", "open"])
def test_a_lone_column_of_something_else_is_not(long, write, name):
    with pytest.raises(InputError, match="price_column"):
        read_prices(write(long.rename(columns={"close": name}).to_csv()))


def test_a_folder_with_one_unknown_field_gets_advice_that_works(panel, write, tmp_path):
    for code in panel:
        write(panel[code].rename("Waarde").to_csv(), f"{code}.csv")
    with pytest.raises(InputError, match="every table has the columns Waarde"):
        read_prices(tmp_path)
    pd.testing.assert_frame_equal(read_prices(tmp_path, price_column="Waarde"), panel)


@pytest.mark.parametrize("names", [("Дата", "Цена"), ("Tarih", "Şimdi"), ("Ngày", "Lần cuối")])
def test_translated_downloads(panel, write, tmp_path, names):
    for code in panel:
        write(panel[code].rename_axis(names[0]).rename(names[1]).to_csv(), f"{code}.csv")
    pd.testing.assert_frame_equal(read_prices(tmp_path), panel)


@pytest.mark.parametrize("second", ["iid", "Exchange"])
def test_a_security_may_be_named_by_two_columns(panel, long, write, second):
    firms = long["code"].replace("002304", "000001")
    rows = long.assign(code=firms, **{second: np.where(firms == long["code"], "A", "B")})
    with pytest.warns(DataWarning, match=f"two columns.*code,{second}"):
        prices = read_prices(write(rows.to_csv(index=False)))
    assert list(prices) == ["000001.A", "000001.B", "300142.A", "600110.A"]
    np.testing.assert_allclose(prices, panel)
