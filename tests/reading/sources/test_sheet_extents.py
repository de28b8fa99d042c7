"""A stray cell must not make a small workbook fill the memory, in any format."""

import io
import struct
import zipfile

import openpyxl
import pytest
import xlwt
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices
from lscbm.reading.sources.sheet_extents import check_extents


def with_cell(panel, path, cell, value="stray"):
    panel.to_excel(path)
    book = openpyxl.load_workbook(path)
    book.active[cell] = value
    book.active[cell].font = openpyxl.styles.Font(bold=True)
    book.save(path)
    return path


@pytest.mark.parametrize(("column", "row"), [("CL", 1048576), ("XFD", 1048576), ("XFD", 900)])
@pytest.mark.parametrize("value", ["stray", 1.5])
def test_xlsx(panel, tmp_path, column, row, value):
    with pytest.raises(InputError, match=f"stray cell.*column {column} and row {row:,}"):
        read_prices(with_cell(panel, tmp_path / "a.xlsx", f"{column}{row}", value))


def test_a_nearer_or_merely_formatted_cell_does_no_harm(panel, tmp_path):
    path = tmp_path / "a.xlsx"
    assert_frame_equal(read_prices(with_cell(panel, path, "CL1048576", None)), panel)
    with pytest.warns(DataWarning, match="without a date.*row 50000"):
        assert_frame_equal(read_prices(with_cell(panel, path, "B50000")), panel)


@pytest.mark.parametrize(("sheets", "column"), [(1, 255), (20, 30)])
def test_xls(tmp_path, sheets, column):
    book = xlwt.Workbook()
    for i in range(sheets):
        sheet = book.add_sheet(f"S{i}")
        sheet.write(0, 0, "date")
        sheet.write(65535, column, 1)
    book.save(path := tmp_path / "a.xls")
    with pytest.raises(InputError, match="stray cell.*row 65,536"):
        read_prices(path)


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data


def ods(last):
    cell = '<table:table-cell office:value-type="float" office:value="1"/>'
    blanks = '<table:table-cell table:number-columns-repeated="89"/>'
    return zipped(
        {
            "content.xml": f"<table:table><table:table-row>{cell}{blanks}</table:table-row>"
            f'<table:table-row table:number-rows-repeated="1048574">{blanks}</table:table-row>'
            f"<table:table-row>{blanks}{cell * last}</table:table-row></table:table>"
        }
    )


def xlsb(last):
    def cell(row, column, kind):
        return struct.pack("<BBI", 0, 4, row) + struct.pack("<BBIId", kind, 16, column, 0, 1.5)

    content = cell(0, 0, 5) + cell(1048575, 89, 5 if last else 1)  # a number, or a blank
    return zipped({"xl/worksheets/sheet1.bin": content})


@pytest.mark.parametrize("make", [ods, xlsb])
def test_ods_and_xlsb(write, make):
    check_extents("a", make(last=False))
    with pytest.raises(InputError, match="column CL and row 1,048,576"):
        read_prices(write(make(last=True).getvalue(), f"a.{make.__name__}"))
