"""Every guess that drops or changes data names the option that overrules it, and that option wins.

A new call of `Reading.guess` needs a row in `GUESSES`. A new `Reading.note` that reports an action
needs a row in `UNAVOIDABLE`, which is for steps that have no usable alternative.
"""

import ast
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import lscbm.reading
from lscbm import InputError
from lscbm.options import StudyOptions
from lscbm.pipeline.sample import load_sample
from lscbm.reading.state import Reading

STEPS = np.random.default_rng(0).normal(0, 0.01, (70, 4))
DAYS = pd.bdate_range("2021-01-04", periods=70, name="date")
PRICES = pd.DataFrame(50 * np.exp(STEPS.cumsum(axis=0)), DAYS, list("ABCD")).round(2)
RETURNS = pd.DataFrame(STEPS, DAYS, list("ABCD")).round(5)
FIFTH = DAYS[5] == DAYS


def rows(table=PRICES, name="close", **more):
    return table.melt(ignore_index=False, var_name="code", value_name=name).assign(**more)


def with_value(table, place, value):
    table = table.copy()
    table.iloc[place, 0] = value
    return table


def each_stock(table_of, **how):
    return {f"{code}.csv": table_of(PRICES[code]).to_csv(**how) for code in PRICES}


def quotes(close):
    start = close.shift().bfill()
    high, low = np.maximum(start, close) + 0.1, np.minimum(start, close) - 0.1
    return pd.concat([start, high, low, close], axis=1).round(2)


def half_swapped(day):
    return f"{day:%Y-%d-%m}" if day.day <= 12 else f"{day:%m/%d/%Y}"


MONTHLY = rows(PRICES.set_axis(pd.date_range("2015", periods=70, freq="ME", name="date")))
MONTHLY.index -= pd.to_timedelta((MONTHLY["code"] == "A").to_numpy(int), "D")
SPLIT = np.where(np.arange(280) % 70 < 30, 2.0, 1.0)
ON_ONE_DAY = np.arange(280) == 5
CALENDAR = PRICES.assign(Year=DAYS.year, Month=DAYS.month, Day=DAYS.day).to_csv(index=False)
TWO_ISSUES = rows(iid=np.repeat(list("XYXX"), 70)).replace({"code": {"B": "A"}})

# The start of a note, the files that cause it, and the option that overrules the guess.
GUESSES = [
    ("Decoded as", PRICES.add_prefix("é").to_csv().encode("cp1252"), {"encoding": "cp1251"}),
    ("Read only the ASCII", ("Цены\n" + PRICES.to_csv()).encode("cp1251"), {"encoding": "cp1251"}),
    ("Restored", PRICES.set_axis(["1", "2", "600001", "600002"], axis=1), {"keep_codes": True}),
    (
        "Wrote codes",
        PRICES.set_axis([f"sh.60000{i}" for i in "1234"], axis=1),
        {"keep_codes": True},
    ),
    ("Read dates", PRICES.to_csv(date_format="%d/%m/%y"), {"date_order": "ymd"}),
    ("Swapped day", PRICES.rename(half_swapped), {"keep_dates": True}),
    ("Moved time", PRICES.tz_localize("UTC").tz_convert("Etc/GMT+7"), {"keep_dates": True}),
    ("Gave each month", MONTHLY, {"keep_dates": True}),
    ("Took the dates", CALENDAR, {"date_column": "Day"}),
    (
        "Took the day",
        {f"{d:%Y-%m-%d}.csv": rows().loc[d].to_csv(index=False) for d in DAYS[:6]},
        {"date_column": "when"},
    ),
    ("Took prices from", rows(open=rows()["close"] + 1), {"price_column": "open"}),
    ("Found no known", rows(name="mark", volume=np.arange(280) + 1), {"price_column": "volume"}),
    ("Found no header", each_stock(quotes, header=False), {"price_column": "2"}),
    (
        "Took the codes",
        rows().rename(columns={"code": "who"}).assign(alias=np.repeat(list("EFGH"), 70)),
        {"code_column": "alias"},
    ),
    ("Named each security", TWO_ISSUES, {"code_column": "code"}),
    (
        "Skipped, as holding no",
        {
            "a.csv": rows().to_csv(),
            "more.csv": rows(PRICES.add_prefix("N").astype(int), "nav").to_csv(),
        },
        {"price_column": "nav"},
    ),
    (
        "Skipped, as having",
        {"p.csv": rows().to_csv(), "r.csv": rows(RETURNS, "ret").to_csv()},
        {"kind": "returns"},
    ),
    ("Took the values as returns", 1 + RETURNS, {"kind": "prices"}),
    ("Took the values as gross", 1 + RETURNS, {"return_unit": "percent"}),
    ("Took the returns as perc", 100 * RETURNS, {"return_unit": "bp"}),
    ("Took 1 values such as", with_value(RETURNS, 5, -99.99), {"keep_values": True}),
    ("Took prices such as", with_value(PRICES, 5, -1), {"keep_values": True}),
    ("Took negative CRSP", rows(with_value(PRICES, 5, -50), "PRC"), {"keep_values": True}),
    ("Took long runs", with_value(PRICES, slice(30, None), 50), {"keep_filled": True}),
    ("Took long runs", with_value(RETURNS, slice(30), 0), {"keep_filled": True}),
    ("Blanked 1 prices", rows(tradestatus=1 - ON_ONE_DAY), {"keep_suspended": True}),
    ("Blanked the returns", rows(RETURNS, "ret", paused=1 * ON_ONE_DAY), {"keep_suspended": True}),
    ("Dropped weekend", PRICES.asfreq("D").ffill(), {"keep_suspended": True}),
    (
        "Divided the prices",
        rows(cfacpr=SPLIT).eval("close = close * cfacpr"),
        {"keep_unadjusted": True},
    ),
    (
        "Kept only the series",
        rows(series=np.repeat(["EQ", "EQ", "EQ", "N1"], 70)),
        {"keep_series": True},
    ),
    ("Ignored columns that", PRICES.assign(Volume=np.arange(70) % 7 + 1), {"keep_series": True}),
    ("Dropped stocks with the", PRICES.assign(A_x=PRICES["A"] * 3), {"keep_series": True}),
    ("Dropped stocks with prices", RETURNS.assign(P=PRICES["A"]), {"keep_series": True}),
    (
        "Skipped 1 of 70 days",
        PRICES.mask(np.outer(FIFTH, [False, True, True, True])),
        {"keep_thin_days": True},
    ),
    ("The paper's rule", PRICES.mask(np.eye(70, 4, -5, dtype=bool)), {"min_share": 1}),
    (
        "Fewer than 3",
        PRICES.mask(np.outer(DAYS[15] > DAYS, [False, True, True, True])),
        {"start": "2021"},
    ),
    ("Converted covariances", RETURNS.add(RETURNS["A"], axis=0).cov(), {"keep_values": True}),
    ("Took the weights as", "source,target,corr\nA,B,80\nB,C,90\nC,D,5\n", {"keep_values": True}),
    ("Took the first line", "6 6 3\n1 2 1\n2 3 1\n3 4 1\n", {"keep_values": True}),
]

ACTION = re.compile(
    r"Took|Dropped|Skipped|Ignored|Blanked|Merged|Mirrored|Moved|Read|Kept only|Conv"
)
UNAVOIDABLE = {
    "Blanked prices of 0": "their logarithm is infinite",
    "Dropped days on which no stock": "they hold no data",
    "Dropped days on which some stock": "common_days asks for it",
    "Dropped nodes without any weight": "they hold no data",
    "Dropped stocks with {": "they have no value at all, or a negative price",
    "Ignored columns of text": "they hold no numbers",
    "Ignored rows without a date": "they have no place in the table",
    "Merged prices given twice": "a cell holds one price, and they agree",
    "Merged ratings": "an edge has one weight",
    "Mirrored one triangle": "the matrix must be symmetric",
    "Read only the first of several tables": "the others repeat its days",
    "Read years of two digits": "the file does not hold the century",
    "Skipped {len(names):,} failed": "they hold no data",
    "Skipped, as holding no dated": "they hold no table",
    "Skipped, as not named like": "naming the file reads it",
    "Took each column as one stock": "it changes nothing",
    "Took rows as stocks": "it changes nothing",
    "Took every edge as +1": "the file has no weights",
    "Took rows without a weight": "they hold no data",
    "Took the cells missing": "they hold no data",
    "Took the weights from the edges": "it is the only numeric attribute",
    "Took {len(pairs):,} pairs without": "they hold no data",
}


def written(files, folder):
    folder.mkdir()
    for name, content in files.items() if isinstance(files, dict) else [("data.csv", files)]:
        text = content.to_csv() if isinstance(content, pd.DataFrame) else content
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder if isinstance(files, dict) else folder / "data.csv"


def outcome(path, **options):
    """The notes, and all that the reading leads to. An option may lead to a refusal."""
    try:
        sample = load_sample(path, StudyOptions(**options), networks=True)
    except InputError as refusal:
        return [], str(refusal)
    tables = [
        sample.table,
        sample.returns,
        pd.DataFrame(sparse.csr_array(sample.network.weights).toarray()),
    ]
    return sample.notes, [table.to_csv() for table in tables if table is not None]


@pytest.mark.parametrize(("start", "files", "override"), GUESSES, ids=[g[0] for g in GUESSES])
def test_a_guess_names_the_option_that_overrules_it(start, files, override, tmp_path):
    path, (name,) = written(files, tmp_path / "files"), override
    notes, guessed = outcome(path)
    (note,) = [note for note in notes if note.startswith(start)]
    assert "--" + name.replace("_", "-") in note.rpartition(" To ")[2]
    notes, overruled = outcome(path, **override)
    assert note not in notes
    assert overruled != guessed or start == "Read only the ASCII"  # Only its title is not ASCII.


def calls_of(method):
    for file in Path(lscbm.reading.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == method:
                yield file, node


def test_every_guess_of_the_reader_is_tried_above(tmp_path, monkeypatch):
    made, guess = set(), Reading.guess

    def recorded(*arguments):
        if is_made := guess(*arguments):
            caller = sys._getframe(1)
            made.add((Path(caller.f_code.co_filename).name, caller.f_lineno))
        return is_made

    monkeypatch.setattr(Reading, "guess", recorded)
    for number, (_, files, _) in enumerate(GUESSES):
        outcome(written(files, tmp_path / str(number)))
    assert made == {(file.name, call.lineno) for file, call in calls_of("guess")}


def test_no_other_note_drops_or_changes_data_that_could_be_kept():
    sentences = [ast.unparse(call.args[0]).lstrip("f'\"") for _, call in calls_of("note")]
    actions = list(filter(ACTION.match, sentences))
    assert [text for text in actions if not text.startswith(tuple(UNAVOIDABLE))] == []
    assert [start for start in UNAVOIDABLE if not any(a.startswith(start) for a in actions)] == []


@pytest.mark.parametrize(
    ("files", "options"),
    [
        (1 + RETURNS, {"kind": "prices"}),
        (PRICES, {"kind": "returns"}),
        (PRICES / 50 - PRICES.iloc[0] / 50, {"kind": "returns"}),
        (
            quotes(PRICES["A"]).set_axis(["eins", "zwei", "drei", "vier"], axis=1),
            {"keep_series": True},
        ),
        ("source,target,p_value\nA,B,0.9\nB,C,0.8\nC,D,0.1\n", {"kind": "edges"}),
        ("source,target,cov\nA,B,0.9\nB,C,0.8\nC,D,0.1\n", {"kind": "edges"}),
    ],
)
@pytest.mark.filterwarnings("ignore::lscbm.DataWarning")
def test_an_option_wins_against_the_evidence_with_a_caution(files, options, tmp_path):
    path = written(files, tmp_path / "files")
    sample = load_sample(path, StudyOptions(**options), networks=True)
    assert sample.network.n == 4 and sample.cautions
    if sample.table is not None:
        assert sample.table.attrs["kind"] == options.get("kind", "prices")


@pytest.mark.parametrize(
    ("unit", "table"),
    [
        ("fraction", RETURNS),
        ("percent", 100 * RETURNS),
        ("percent", RETURNS.map("{:.3%}".format)),
        ("bp", 10_000 * RETURNS),
        ("gross", 1 + RETURNS),
    ],
)
def test_the_unit_of_returns_can_be_given(unit, table, write):
    returns = lscbm.read_returns(write(table.to_csv()), return_unit=unit)
    np.testing.assert_allclose(returns, RETURNS, atol=1e-12)


@pytest.mark.parametrize("ending", [" C", " Dividend", "_vol"])
def test_no_series_is_dropped_for_its_name_alone(ending, write):
    funds = PRICES.set_axis(["Fund1", "Fund2", "Fund3", "Fund5"], axis=1)
    classes = (funds * 1.5).round(2).add_suffix(ending)
    classes[f"Fund5{ending}"] = PRICES["A"].to_numpy()[::-1]
    prices = lscbm.read_prices(write(funds.join(classes).to_csv()))
    assert list(prices) == [*funds, f"Fund5{ending}"]


def test_a_stock_may_be_called_like_a_field(write):
    assert "Turnover" in lscbm.read_prices(write(PRICES.rename(columns={"A": "Turnover"}).to_csv()))
