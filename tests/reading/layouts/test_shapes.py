"""Whole files in many layouts must each give the clean panel."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
import xlwt
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices

SAMPLES = """clean_wide.csv clean_long.csv resset.csv resset.xlsx csmar.csv csmar.xlsx wind
    wind_wide.xlsx tushare.csv baostock.csv akshare.csv tdx netease yfinance_multi.csv
    yfinance_single yahoo stooq nasdaq investing crsp.csv kaggle_all_stocks_5yr.csv"""


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES.split())
def test_vendor_samples(shared, name):
    folder = shared / "data" / "layouts"
    clean = pd.read_csv(folder / "clean_wide.csv", index_col=0, parse_dates=True)
    if name == "crsp.csv":
        permno = json.loads((folder / "truth.json").read_text("utf-8"))["permno"]
        clean.columns = [str(permno[code]) for code in clean]
    if name == "wind_wide.xlsx":  # nothing in it marks the suspension
        clean = clean.ffill()
    assert_frame_equal(read_prices(folder / name).round(2), clean)


@pytest.mark.parametrize(
    "header",
    [
        "date,ticker,close,adjClose,volume",
        "timestamp,symbol,4. close,5. adjusted close,6. volume",
        "Date,Instrument,Open Price,Price Close,Volume",
        "date,security,PX_OPEN,PX_LAST,PX_VOLUME",
        "<DATE>,<TICKER>,<OPEN>,<CLOSE>,<VOL>",
        "TRADE_DT,S_INFO_WINDCODE,S_DQ_CLOSE,S_DQ_ADJCLOSE,S_DQ_VOLUME",
        "datadate,tic,prcod,prccd,cshtrd",
        "time,code,pre_close,close,money",
        "交易日期,证券代码,收盘价(元),收盘价(前复权),成交量(股)",
        "日期_Date,股票代码_Stkcd,前收盘价(元)_PrevClPr,收盘价(元)_Clpr,成交量_Trdvol",
        "Datum,WKN,Eröffnung,Schlusskurs in EUR,Volumen",
        "Date,ISIN,Ouverture,Clôture (€),Volume",
        "Trddt,Indexcd,Opnindex,Clsindex,Dnshrtrd",
        "日付,銘柄コード,終値,調整後終値,出来高",
        "일자,종목코드,시가,종가(원),거래량",
        ",order_book_id,open,close,volume",
    ],
)
def test_column_names(panel, long, write, header):
    table = long.assign(decoy=99.5, volume=100)[["date", "code", "decoy", "close", "volume"]]
    text = header + "\n" + table.to_csv(index=False, header=False)
    assert_frame_equal(read_prices(write(text)), panel)


def fields(panel):
    return pd.concat({"Close": panel + 1, "Adj Close": panel, "Open": panel + 2}, axis=1)


def flat(panel, pattern):
    table = fields(panel)
    return table.set_axis([pattern.format(*pair) for pair in table.columns], axis=1)


def side_by_side(panel):
    """Bloomberg's history function: each stock has its own dates, under its name."""
    blocks = [panel[code].dropna().reset_index().assign(gap="") for code in panel]
    top = ",".join(f"{code} CH Equity,," for code in panel)
    body = pd.concat(blocks, axis=1).to_csv(index=False, header=False)
    return f"{top}\n{','.join(['Date,PX_LAST,'] * 4)}\n{body}"


def with_rows(panel, **rows):
    lines = [",".join([label, *cells]) for label, cells in rows.items()]
    return "\n".join(lines) + "\n" + panel.to_csv(header=False)


TEXTS = {
    "unnamed dates": lambda wide, long: wide.rename_axis(None).to_csv(),
    "calendar columns": lambda wide, long: wide.assign(Year=2021, weekday="Mon").to_csv(),
    "currencies": lambda wide, long: with_rows(
        wide, date=wide.columns, unit=["USD", "EUR", "CHF", "GBP"]
    ),
    "row numbers": lambda wide, long: wide.reset_index().to_csv(),
    "stacked": lambda wide, long: wide.rename_axis(None).stack().rename("close").to_csv(),
    "transposed": lambda wide, long: wide.T.to_csv(),
    "transposed with names": lambda wide, long: (
        "Closes\n" + wide.T.assign(name=list("wxyz")).set_index("name", append=True).to_csv()
    ),
    "transposed, industry last": lambda wide, long: wide.T.assign(industry="Banks").to_csv(),
    "field over code": lambda wide, long: fields(wide).to_csv(),
    "code over field": lambda wide, long: fields(wide).swaplevel(axis=1).to_csv(),
    "code.field": lambda wide, long: flat(wide, "{1}.SZ.{0}").to_csv(),
    "field_code": lambda wide, long: flat(wide, "{0}_{1}").to_csv(),
    "tuples": lambda wide, long: flat(wide, "('{0}', '{1}')").to_csv(),
    "side by side": lambda wide, long: side_by_side(wide),
    "datastream": lambda wide, long: (
        "Start,2021-01-04\nEnd,2021-04-09\n"
        + with_rows(wide, Name="WXYZ", Code=wide.columns, CURRENCY=["CH"] * 4)
    ),
    "r": lambda wide, long: wide.to_csv(sep=" ", index_label=False, na_rep="NA", quoting=1),
    "aligned": lambda wide, long: long.to_string(index=False),
    "titles": lambda wide, long: f"My prices\nDate:,2024-05-01\n\n{long.to_csv()}\nSource: us\n",
    "files joined": lambda wide, long: wide[:40].to_csv() + "\n" + wide[40:].to_csv(),
    "trailing commas": lambda wide, long: wide.to_csv(lineterminator=",\n"),
    "codes as formulas": lambda wide, long: long.assign(code='="' + long.code + '"').to_csv(),
    "guarded codes": lambda wide, long: long.assign(code=";" + long.code).to_csv(index=False),
    "korean dates": lambda wide, long: wide.to_csv(date_format="%Y년 %m월 %d일"),
    "codes after tabs": lambda wide, long: long.assign(code="\t" + long.code).to_csv(),
    "german excel": lambda wide, long: (
        "sep=;\n"
        + wide.map(lambda x: f"{x:,.2f} €".translate({44: 46, 46: 44}), na_action="ignore").to_csv(
            sep=";", date_format="%d.%m.%y"
        )
    ),
}


@pytest.mark.filterwarnings("ignore:Ignored")
@pytest.mark.parametrize("name", TEXTS)
def test_text_layouts(panel, long, write, name):
    assert_frame_equal(read_prices(write(TEXTS[name](panel, long))), panel)


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
@pytest.mark.parametrize("shape", ["wide", "unnamed", "long", "indexed", "fields", "transposed"])
def test_what_pandas_writes(panel, long, tmp_path, suffix, shape):
    table = {
        "wide": panel,
        "unnamed": panel.rename_axis(None),
        "long": long.astype({"code": "category"}),
        "indexed": long.set_index(["code", "date"]),  # merged cells in a workbook
        "fields": fields(panel),
        "transposed": panel.T.rename(columns=str),
    }[shape]
    path = tmp_path / f"prices.{suffix}"
    (table.to_excel if suffix == "xlsx" else table.to_parquet)(path)
    assert_frame_equal(read_prices(path), panel)


def test_parquet_keeps_local_dates_and_partitions(panel, long, tmp_path):
    long["date"] = long["date"].dt.tz_localize("Asia/Shanghai")
    long.astype({"close": "float32"}).to_parquet(tmp_path / "data", partition_cols=["code"])
    assert_frame_equal(read_prices(tmp_path / "data"), panel)


def test_xls_with_a_sheet_for_each_stock(panel, tmp_path):
    book = xlwt.Workbook()
    book.add_sheet("About").write(0, 0, "Simulated prices")
    for code in panel:
        sheet = book.add_sheet(code)
        rows = [(day.toordinal() - 693594, x) for day, x in panel[code].dropna().items()]
        for i, row in enumerate([("Date", "Close"), *rows]):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
    book.save(path := tmp_path / "prices.xls")
    with pytest.warns(DataWarning, match=r"Skipped.*\[About\]"):
        assert_frame_equal(read_prices(path), panel)
    with pytest.raises(InputError, match="no sheet 'x'.*About"):
        read_prices(path, sheet="x")
    assert_frame_equal(read_prices(path, sheet="600110"), panel[["600110"]])


@pytest.mark.parametrize("label", ["Security", ""])
def test_a_code_in_the_title_beats_the_file_name(panel, write, label):
    title = f"{label},AAPL US Equity\nStart Date,1/4/2021\nPeriod,D\n\nDate,PX_LAST\n"
    prices = read_prices(write(title + panel["000001"].to_csv(header=False), "grid1.csv"))
    assert prices.columns.tolist() == ["AAPL US Equity"]


@pytest.mark.parametrize(
    "codes",
    [
        ["HD", "LOW", "NA", "OPEN"],
        ["AAPL", "DAY", "SYM", "TIC"],
        ["BID", "F", "LOW", "OPEN"],
        ["AAPL", "CLOSE", "IBM", "XOM"],
        ["AAPL", "IBM", "PRICE", "XOM"],
        ["aapl", "f", "low", "open"],
        ["Gold", "Value", "Växjö", "Zinc"],
        ["AAPL", "BRK.B", "PRC", "XOM"],
        ["Air Liquide", "BASF", "Price Smart", "Société Générale"],
    ],
)
def test_stocks_named_like_columns(panel, write, codes):
    panel.columns = codes
    panel.iloc[:25, 2] = np.nan
    assert_frame_equal(read_prices(write(panel.to_csv())), panel)
    assert_frame_equal(read_prices(write(fields(panel).to_csv())), panel)


def test_overrides_name_unknown_columns(panel, long, write):
    long = long.rename(columns={"date": "when", "code": "who", "close": "mark"})
    path = write(long.assign(listed="1999-11-10")[["listed", "when", "who", "mark"]].to_csv())
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match="code_column"):
        read_prices(path)
    prices = read_prices(path, date_column="when", code_column="WHO", price_column="mark")
    assert_frame_equal(prices, panel)


def test_the_adjusted_close_is_preferred_and_named(panel, write):
    path = write(fields(panel).to_csv())
    assert "adjusted prices from the column 'Adj Close'" in read_prices(path).attrs["notes"][1]
    assert_frame_equal(read_prices(path, price_column="close"), panel + 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("date,open,high,low\n2021-01-04,1.5,2.5,1.1\n2021-01-05,1.5,2.5,1.1\n", "price_column"),
        ("2021-01-04,1.5,2.5\n2021-01-05,1.6,2.6\n2021-01-06,1.7,2.7\n", "no header"),
        ("date,A,\n2021-01-04,1.5,2.5\n2021-01-05,1.6,2.6\n", "column 3 has numbers"),
        ("date,close,close\n2021-01-04,1.5,2.5\n2021-01-05,1.6,2.6\n", "several price columns"),
        ("date,code,close\n2021-01-04,A,1,5\n2021-01-05,A,1,6\n", "row 2 has 4 cells"),
        ("date,code,close\nsoon,A,1.5\nlater,A,1.6\n", "date_column"),
        ("date,code,close\n", "no rows"),
        ("date,code,settle,value\n2021-01-04,A,1.5,900\n2021-01-05,A,1.6,700\n", "price_column"),
        ("date,code,Close,Close %\n2021-01-04,A,1.5,1\n2021-01-05,A,1.6,7\n", "price_column"),
        ("DATE,HIGH,LOW,PX,OI\n2021-01-04,2.5,1.5,2,9\n2021-01-05,2.6,1.6,2,8\n", "price_column"),
        ("date,A,B\n2021-13-45,10,20\n2021-01-04,11,21\n2021-01-05,12,22\n", "row 2"),
    ],
)
def test_tables_that_cannot_be_understood(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_prices(write(text))


def test_volumes_go_with_their_own_stock(write):
    header = "Price,Close,Close,Volume,Volume\nTicker,A,B,B,A\n"
    prices = read_prices(write(header + "2021-01-04,1.5,2.5,7,5\n2021-01-05,1.5,2.5,0,5\n"))
    assert prices.count().to_dict() == {"A": 2, "B": 1}


@pytest.mark.parametrize("flag", [1, True])
def test_a_flag_called_adjusted_is_no_price(panel, long, write, flag):
    assert_frame_equal(read_prices(write(long.assign(adjusted=flag).to_csv())), panel)


def test_a_change_of_name_does_not_split_a_stock(panel, long, write):
    for code, rows in long.groupby("code"):
        names = [f"{'ST' * (i > 30)}甲{code[-1]}" for i in range(len(rows))]
        path = write(rows.drop(columns="code").assign(名称=names).to_csv(), f"{code}.csv")
    assert_frame_equal(read_prices(path.parent), panel)


def test_a_workbook_for_each_stock_with_a_further_sheet(panel, tmp_path):
    for code in panel:
        with pd.ExcelWriter(tmp_path / f"{code}.xlsx") as book:
            panel[code].rename("Close").to_excel(book, sheet_name="Prices")
            pd.Series(["Simulated"]).to_excel(book, sheet_name="About")
    with pytest.warns(DataWarning, match="Skipped.*About"):
        assert_frame_equal(read_prices(tmp_path), panel)


@pytest.mark.parametrize(
    ("encoding", "header"), [("cp932", "日付 コード 終値"), ("cp949", "날짜 종목코드 종가")]
)
def test_japanese_and_korean_code_pages(panel, long, write, encoding, header):
    text = long.set_axis(header.split(), axis=1).to_csv(index=False)
    assert_frame_equal(read_prices(write(text, encoding=encoding)), panel)


def test_one_stock_s_fields_in_capitals_are_no_tickers(panel, write):
    rows = panel["000001"].rename("CLOSE").rename_axis("DATE").to_frame()
    path = write(rows.assign(PE=9.5, PB=1.5, AMT=7.5).to_csv(), "000001.csv")
    assert_frame_equal(read_prices(path), panel[["000001"]])


def test_workbooks_whose_sheets_have_one_name(panel, tmp_path):
    for code in panel:
        with pd.ExcelWriter(tmp_path / f"{code}.xlsx") as book:
            panel[code].rename("Close").to_excel(book, sheet_name="Kursverlauf")
            pd.Series(["Simulated"]).to_excel(book, sheet_name="About")
    with pytest.warns(DataWarning, match="Skipped.*About"):
        assert_frame_equal(read_prices(tmp_path), panel)
