"""Lesson 7's files: a simulated export with the faults of real ones, and one of real prices."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from .... import datasets

INDUSTRIES = ["Oil"] * 8 + ["Airline"] * 3 + ["Pipeline"] * 3 + ["Other"] * 10
CODES = [f"SIM{number:02d}" for number in range(1, len(INDUSTRIES) + 1)]
# Each split's first day of trading, and the new shares for one old, as the companies announced.
REAL_SPLITS = {"AAPL": ("2020-08-31", 4), "GE": ("2021-08-02", 1 / 8)}


def write_sample(folder: Path, seed: int) -> tuple[Path, Path]:
    """Write a simulated export and its table of stocks, and return their paths.

    Oil stocks follow one factor and airlines oppose it; pipelines follow it from 2024.
    SIM03 splits two for one, SIM07 is suspended for three days and SIM24 never moves.
    """
    rng = np.random.default_rng(seed)
    days = pd.bdate_range("2023-01-02", "2024-12-31", name="Trade Date")
    loadings = np.tile([1.0] * 8 + [-1.0] * 3 + [1.0] * 3 + [0.0] * 10, (len(days), 1))
    loadings[days.year == 2023, 11:14] = 0
    factor, noise = rng.normal(size=(len(days), 1)), rng.normal(size=loadings.shape)
    returns = 0.02 * (0.9 * loadings * factor + np.sqrt(1 - 0.81 * loadings**2) * noise)
    adjusted = pd.DataFrame(50 * np.exp(returns.cumsum(axis=0)), days, CODES)
    volume = pd.DataFrame(rng.integers(1000, 9000, size=adjusted.shape), days, CODES)
    adjusted["SIM24"] = 50.0
    adjusted.loc["2023-05-09":"2023-05-11", "SIM07"] = adjusted.loc["2023-05-08", "SIM07"]
    volume.loc["2023-05-09":"2023-05-11", "SIM07"] = 0
    traded = adjusted.copy()
    traded.loc[:"2024-05-31", "SIM03"] *= 2
    columns = {"Close": traded, "Adj Close": adjusted, "Volume": volume}
    table = pd.DataFrame({name: panel.stack() for name, panel in columns.items()}).round(2)
    table = table.rename_axis(["Trade Date", "Ticker"]).sort_index(ascending=[False, True])
    export, stocks = folder / "simulated_export.csv", folder / "simulated_stocks.csv"
    title = "SIMULATED prices for teaching: none of these companies exists\n"
    export.write_text(title + table.to_csv(lineterminator="\n"), encoding="utf-8")
    names = [f"Simulated {kind} {code[3:]}" for code, kind in zip(CODES, INDUSTRIES, strict=True)]
    pd.DataFrame({"code": CODES, "name": names, "industry": INDUSTRIES}).to_csv(stocks, index=False)
    return export, stocks


def write_real_export(folder: Path) -> Path:
    """Write 2020 and 2021 of "us20" as a German bank might, with the real splits put back.

    Another process does it. skfolio would keep 95 MB of this one's memory for good, and a report
    needs that room to stay within Binder's 1 GB.
    """
    export = folder / "us20_export.csv"
    subprocess.run([sys.executable, "-m", __name__, str(export)], check=True)
    return export


def _write_real_prices(export: Path) -> None:
    closes = datasets.load_prices("us20").loc["2020":"2021"].copy()
    for code, (day, ratio) in REAL_SPLITS.items():
        closes.loc[closes.index < day, code] *= ratio
    newest_first = closes.iloc[::-1].rename_axis("Datum").round(3)
    newest_first.to_csv(export, sep=";", decimal=",", date_format="%d.%m.%Y")


if __name__ == "__main__":
    _write_real_prices(Path(sys.argv[1]))
