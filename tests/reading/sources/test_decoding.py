import pytest

from lscbm import InputError
from lscbm.reading import read_network, read_prices, read_stock_table

READERS = {
    "date,{0},{1},{2}\n2021-01-04,1.5,2.5,3.5\n2021-01-05,1.6,2.6,3.6\n": (
        lambda path, **options: read_prices(path, **options).columns
    ),
    "code,name\nA,{0}\nB,{1}\nC,{2}\n": (
        lambda path, **options: read_stock_table(path, **options)["name"]
    ),
    "{0},{1},0.5\n{1},{2},0.5\n": lambda path, **options: read_network(path, **options).labels,
    ",{0},{1},{2}\n{0},1,.5,.5\n{1},.5,1,.5\n{2},.5,.5,1\n": (
        lambda path, **options: read_network(path, **options).labels
    ),
}
EVERY_READER = pytest.mark.parametrize("form", READERS, ids=["prices", "stocks", "edges", "matrix"])


@EVERY_READER
@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("big5", "台積電 鴻海 聯發科"),
        ("cp1251", "Роснефть Сбербанк Лукойл"),
        ("cp932", "トヨタ ソニー 任天堂"),
        ("cp949", "삼성전자 현대차 기아"),
    ],
)
def test_other_code_pages_are_asked_for(write, form, encoding, names):
    path = write(form.format(*names.split()), encoding=encoding)
    with pytest.raises(InputError, match="--encoding"):
        READERS[form](path)
    assert set(READERS[form](path, encoding=encoding)) == set(names.split())


@EVERY_READER
@pytest.mark.parametrize(
    ("encoding", "names"), [("gbk", "平安银行 深圳能源 万科Ａ"), ("cp1252", "Größe L’Oréal Ações")]
)
def test_chinese_and_western_names_are_guessed(write, form, encoding, names):
    path = write(form.format(*names.split()), encoding=encoding)
    assert set(READERS[form](path)) == set(names.split())


def test_a_known_header_settles_big5(write):
    path = write("證券代號,證券名稱\n2330,台積電\n", encoding="big5")
    assert read_stock_table(path)["name"].tolist() == ["台積電"]


def test_text_that_is_not_used_needs_no_encoding(panel, long, write):
    prices = read_prices(write(long.assign(name="Роснефть").to_csv(), encoding="cp1251"))
    assert prices.equals(panel)
