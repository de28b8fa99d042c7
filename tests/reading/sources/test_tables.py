import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from lscbm import InputError, read_prices
from lscbm.reading.sources import tables, workbooks


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]
)
def test_encodings(panel, long, write, encoding):
    text = long.set_axis(["日期", "股票代码", "收盘"], axis=1).to_csv(index=False)
    assert_frame_equal(read_prices(write(text, encoding=encoding)), panel)


def test_western_code_page_and_the_override(panel, write):
    panel.columns = ["Größe", "L'Oréal", "Nestlé", "Société"]
    prices = read_prices(write(panel.to_csv(), encoding="cp1252"))
    assert_frame_equal(prices, panel)
    assert (
        "Decoded as cp1252: prices.csv. To choose otherwise, give encoding= (--encoding)."
        in prices.attrs["notes"]
    )
    panel.columns = sorted(["台積電", "鴻海", "聯發科", "中華電"])
    assert_frame_equal(read_prices(write(panel.to_csv(), encoding="big5"), encoding="big5"), panel)


def test_codes_that_fail_to_decode_late_in_a_file_are_refused(write):
    text = "date,code,close\n" + "2021-01-04,A,1.5\n" * 5000 + "2021-01-04,É,2.5\n"
    with pytest.raises(InputError, match="encoding"):
        read_prices(write(text, encoding="cp1252"))


@pytest.mark.filterwarnings("ignore:Ignored rows")
def test_random_dialects_read_alike_in_small_chunks(panel, long, write, monkeypatch):
    monkeypatch.setattr(tables, "CHUNK", 700)
    rng = np.random.default_rng(1)
    long["remark"] = 'two\nlines, "quoted"; more'
    for _ in range(40):
        table = long.sample(frac=1, random_state=rng)[rng.permutation(long.columns)]
        table = table if rng.random() < 0.6 else panel[::-1].reset_index()
        text = table.rename(columns=rng.choice([str.upper, str.title])).to_csv(
            index=False,
            sep=rng.choice(list(",;\t|")).item(),
            decimal=rng.choice(list(".,")).item(),
            quoting=rng.choice([0, 1]).item(),
            na_rep=rng.choice(["", "NA", "#N/A N/A", "--"]).item(),
            date_format=rng.choice(["%Y%m%d", "%m/%d/%Y", "%d %b %Y"]).item(),
            lineterminator="\n",
        )
        text = rng.choice(["", "Daily prices\n\n"]) + text + rng.choice(["", "\n\n", "The end"])
        data = text.replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode()
        assert_frame_equal(read_prices(write(data)), panel)


def test_separator_override(panel, write):
    assert_frame_equal(read_prices(write(panel.to_csv(sep="~")), separator="~"), panel)


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"\n<!DOCTYPE html><html><body>Sign in</body></html>", "a.csv", "a.csv is an HTML page"),
        (b"<table><tr><td>1</td></tr></table>", "a.xls", "a.xls is an HTML page"),
        (b'{"Note": "rate limit"}', "a.csv", "is JSON"),
        (b"%PDF-1.7", "a.csv", "PDF"),
        (b"", "a.csv", "is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "a.csv", "binary"),
        (b"PK\x03\x04 cut off", "a.xlsx", "not a workbook"),
        (b"PAR1 cut off", "a.parquet", "Parquet"),
    ],
)
def test_other_formats_are_named(write, content, name, cause):
    with pytest.raises(InputError, match=cause):
        read_prices(write(content, name))


def test_an_open_quote_does_not_swallow_rows(long, write):
    long["name"] = "x"
    long.iloc[100, 3] = "?"
    with pytest.raises(InputError, match="quote"):
        read_prices(write(long.to_csv(index=False).replace("?", '"x')))


def test_workbook_limit(panel, tmp_path, monkeypatch):
    panel.to_excel(path := tmp_path / "a.xlsx")
    monkeypatch.setattr(workbooks, "MAX_WORKBOOK_BYTES", path.stat().st_size + 1)
    with pytest.raises(InputError, match="too large.*unpacked"):
        read_prices(path)
