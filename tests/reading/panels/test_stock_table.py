import pandas as pd
import pytest

from lscbm import InputError
from lscbm.reading import read_stock_table

EXPECTED = {
    "000001": {"name": "甲, Ltd", "industry": "银行"},
    "600000": {"name": "NA", "industry": ""},
}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('code,name,industry\n000001,"甲, Ltd",银行\n600000,NA,\n', "utf-8-sig"),
        ("股票列表\n\n所属行业;证券简称;证券代码\n银行;甲, Ltd;1\n;NA;600000\n来源\n", "gb18030"),
        (
            "ts_code\tsymbol\tName\tSector\n000001.SZ\t1\told\t银行\n000001.SZ\t1\t甲, Ltd\t\n"
            "600000.SH\t600000\tNA\t\n",
            "utf-16",
        ),
    ],
)
def test_variations(write, text, encoding):
    assert read_stock_table(write(text, encoding=encoding)).to_dict("index") == EXPECTED


def test_a_workbook_without_industries(tmp_path):
    pd.DataFrame({"Ticker": ["A"], "Company": ["Alpha"]}).to_excel(path := tmp_path / "a.xlsx")
    assert read_stock_table(path).to_dict("index") == {"A": {"name": "Alpha", "industry": ""}}


def test_the_real_table(shared):
    path = shared / "data" / "china" / "stocks.csv"
    plain = pd.read_csv(path, dtype=str, keep_default_na=False).set_index("code")
    plain = plain[["name", "industry"]]
    assert read_stock_table(path).to_dict("index") == plain.to_dict("index")


@pytest.mark.parametrize(
    ("text", "cause"), [("a,b\n1,2\n", "'code'"), ("code,name\nA,Alpha, Inc\n", "row 2")]
)
def test_faults(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_stock_table(write(text))
