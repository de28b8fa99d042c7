import bz2
import gzip
import lzma
import zipfile

import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices
from lscbm.reading.sources import paths as sources
from lscbm.reading.sources import tables


@pytest.fixture
def folder(long, write):
    """As `lscbm fetch` leaves it."""
    for code, rows in long.groupby("code"):
        code = f"{'sh' if code > '6' else 'sz'}.{code}"
        write(rows.assign(code=code, tradestatus=1).to_csv(index=False), f"all/{code}.csv")
    write("code,name,industry,ipoDate\n" + "sz.000001,甲,银行,1991-04-03\n" * 3, "all/stocks.csv")
    write("Closing prices by date and code, for the class.\n", "all/README.txt")
    write("date,code,close\n2021-01-04,000001,1\n", "all/.work/part.csv")
    return write("{}", "all/manifest.json").parent


def test_a_folder_skips_other_files_with_a_note(panel, folder):
    with pytest.warns(DataWarning, match=r"Skipped.*: README.txt\.$"):
        prices = read_prices(folder)
    assert_frame_equal(prices, panel)
    assert "Skipped, as a list of stocks: stocks.csv." in " ".join(prices.attrs["notes"])
    assert "manifest.json" in " ".join(prices.attrs["notes"])
    assert prices.attrs["files"] == sorted(map(str, folder.glob("s[hz].*")))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("AAPL.csv", "when,what,volume\n" + "x,1.5,10\n" * 9),
        ("extra.csv", "date,code,close\nx,A,1.5\n"),
        ("extra.csv", "date,code,open\n2021-01-04,A,2\n"),
        ("extra.csv", "date,A,B\nx,1.5,2.5\n"),
        ("DOWNLOAD-UNFINISHED.csv", "Run it again."),
    ],
)
def test_a_folder_never_skips_a_broken_price_file(folder, write, name, text):
    write(text, f"all/{name}")
    with pytest.raises(InputError, match=f"{name}|unfinished"):
        read_prices(folder)


def test_failed_downloads_are_all_listed_and_skipped(panel, folder, write):
    failures = {
        "sh.600000.csv": "Too many requests",
        "AAPL.csv": '{"Note": "rate limit"}',
        "IBM.csv": '""\n',
        "ko.us.txt": "Exceeded the daily hits limit",
        "pep.csv": "Date,Open,Close\nNo data\n",
        "T.csv": "Price,Close,Volume\nTicker,T,T\nDate,,\n",
        "MSFT.xlsx": "",
        "day.zip": "<html></html>",
        "extra.csv": "<!DOCTYPE html><html></html>",
    }
    for name, text in failures.items():
        write(text, f"all/{name}")
    with pytest.warns(DataWarning) as caught:
        prices = read_prices(folder)
    assert_frame_equal(prices, panel)
    (message,) = [str(w.message) for w in caught if "failed downloads" in str(w.message)]
    assert all(name in message for name in failures)
    assert set(prices.attrs["dropped"]) == {"600000", "AAPL", "IBM", "MSFT", "T"}
    with pytest.warns(DataWarning, match="600000"):  # as a shell expands s*.csv
        assert_frame_equal(read_prices(sorted(folder.glob("s[hz].*"))), panel)


def test_a_stock_without_rows_is_reported(folder, write):
    write("Date,Open,Close\n", "all/600000.csv")
    with pytest.warns(DataWarning):
        assert read_prices(folder).attrs["dropped"] == {"600000": "no price in the period"}


def test_a_zip(panel, folder, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for file in folder.glob("s[hz].*"):
            archive.write(file, f"all/{file.name}")
        archive.writestr("__MACOSX/all/x.csv", b"\0")
    prices = read_prices(path)
    assert_frame_equal(prices, panel)
    assert prices.attrs["files"] == [str(path)]


def test_compressed_files_and_wildcards_join_periods(panel, write, tmp_path):
    for i, (suffix, module) in enumerate({"gz": gzip, "bz2": bz2, "xz": lzma}.items()):
        write(module.compress(panel[i::3].to_csv().encode()), f"{i}.csv.{suffix}")
    assert_frame_equal(read_prices(list(tmp_path.iterdir())), panel)
    assert_frame_equal(read_prices(tmp_path / "*.csv.*"), panel)


def test_damage_and_absence(panel, write, tmp_path):
    with pytest.raises(InputError, match="found no table"):
        read_prices(tmp_path)
    with pytest.raises(InputError, match="no file or folder"):
        read_prices(tmp_path / "typo.csv")
    with pytest.raises(InputError, match="damaged"):
        read_prices(write(gzip.compress(panel.to_csv().encode())[:-30], "a.csv.gz"))
    with pytest.raises(InputError, match="not a zip"):
        read_prices(write("text", "a.zip"))
    for wrong in panel, [], None, 3, "":
        with pytest.raises(InputError, match="give the path"):
            read_prices(wrong)


def test_unpacked_size_is_limited(panel, write, tmp_path, monkeypatch):
    data = panel.to_csv().encode() * 20
    monkeypatch.setattr(sources, "MAX_BYTES", len(data) - 1)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", data)
    for path in tmp_path / "a.zip", write(gzip.compress(data), "a.csv.gz"):
        with pytest.raises(InputError, match=f"too large: at least {len(data):,} bytes"):
            read_prices(path)
    monkeypatch.setattr(tables, "MAX_BYTES", len(data) - 1)
    with pytest.raises(InputError, match="too large"):  # this format declares no size
        read_prices(write(lzma.compress(data), "a.csv.xz"))


def test_a_description_of_the_fields_is_no_broken_table(panel, folder, write):
    write("Stkcd [证券代码] - 六位\nTrddt [交易日期] - 年月日\n", "all/TRD[DES].txt")
    with pytest.warns(DataWarning, match="Skipped.*DES"):
        assert_frame_equal(read_prices(folder), panel)


@pytest.mark.parametrize("encoding", ["gbk", "utf-8"])
def test_names_in_a_zip_without_the_unicode_flag(tmp_path, encoding):
    name = "股价\\平安银行.csv".encode(encoding)
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("x" * len(name), "Date,Close\n2021-01-04,1.5\n2021-01-05,1.6\n")
    path.write_bytes(path.read_bytes().replace(b"x" * len(name), name))
    assert read_prices(path).columns.tolist() == ["平安银行"]


def test_more_zips_than_can_be_open_at_once(panel, tmp_path):
    resource = pytest.importorskip("resource")
    for i in range(300):
        with zipfile.ZipFile(tmp_path / f"{i}.zip", "w") as archive:
            archive.writestr("day.csv", panel.iloc[[i % 70]].to_csv())
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))  # as on macOS
    try:
        assert_frame_equal(read_prices(tmp_path), panel)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
