import csv
import json

import pytest

import lscbm
from lscbm import report
from lscbm.report.result_files import write_members


def export(study):
    report.export_members(study, report.sweep_sigma(study), report.count_ties(study), [])


def test_csv_is_safe_and_complete_in_a_spreadsheet(tmp_path):
    names = ["=1+1", "+x", "-x", " @x", 'a,"b"', "平安银行"]
    stock = {"code": "000001", "faction": "A", "industry": "", "in_every_largest": None}
    stock["frequency"] = 0.25
    write_members({"stocks": [stock | {"name": name} for name in names]}, tmp_path)
    assert (tmp_path / "members.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with open(tmp_path / "members.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == ["'=1+1", "'+x", "'-x", "' @x", 'a,"b"', "平安银行"]
    assert (rows[0]["code"], rows[0]["code_as_text"]) == ("000001", "'000001")
    assert (rows[0]["format_version"], rows[0]["frequency"]) == ("1", "0.25")


def test_json_is_strict_and_replaces_an_earlier_reports(study_of, sample, tmp_path):
    export(study_of(prices=sample, out=tmp_path))
    export(study_of(prices=sample, out=tmp_path, end="2023", exclude=["SIM09", "SIM1", "SIM2"]))
    text = (tmp_path / "members.json").read_text(encoding="utf-8")
    result = json.loads(text, parse_constant=pytest.fail)
    assert (result["format_version"], result["size"]) == (1, 7)
    assert result["statistics"]["mu_neg"] is None


def test_the_files_of_release_1_0_0_are_replaced_and_their_columns_stay_in_place(
    study_of, sample, tmp_path
):
    header = "code,code_as_text,faction,name,industry,in_every_largest,format_version"
    (tmp_path / "members.csv").write_bytes(f"\ufeff{header}\r\nA,'A,A,,,True,1\r\n".encode())
    (tmp_path / "members.json").write_text('{\n "format": "lscbm report, format 1"}')
    export(study_of(prices=sample, out=tmp_path))
    lines = (tmp_path / "members.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines[:2] == [f"{header},frequency", "SIM01,'SIM01,A,,,True,1,"]


@pytest.mark.parametrize("name", ["members.csv", "members.json"])
def test_other_files_are_never_replaced(study_of, sample, tmp_path, name):
    (tmp_path / name).write_text("code,name\n")
    with pytest.raises(lscbm.InputError, match="not an earlier report's"):
        export(study_of(prices=sample, out=tmp_path))
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {name: "code,name\n"}
