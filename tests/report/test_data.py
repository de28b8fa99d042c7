import pytest

from lscbm.report import load_market
from lscbm.report.settings import check_parameters


@pytest.mark.parametrize("written", ["cp1251", "utf-8"])
def test_the_encoding_serves_a_table_of_stocks_that_needs_it(tmp_path, written):
    (tmp_path / "names.csv").write_text("code,name\nA,Роснефть\n", encoding=written)
    market = load_market(
        check_parameters({"year": 2013, "stocks": tmp_path / "*.csv", "encoding": "cp1251"})
    )
    assert market.stocks["A"]["name"] == "Роснефть"
    assert market.checksums[-1]["file"] == "names.csv"
