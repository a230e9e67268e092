"""Workbooks that swell when they are read, and oddities of their own."""

import io
import os
import sys
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse
from odf import opendocument, table, text

from fleet.importing import limits
from fleet.models import Change

TOO_MUCH = "too much memory or time"


def workbook(fill, **options):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True, **options}) as book:
        fill(book, book.add_worksheet("Log"))
    return out.getvalue()


def shared_string(cells):
    """One text of 32,000 characters, in so many cells."""
    one_cell = workbook(lambda book, sheet: sheet.write(0, 0, "x" * 32_000))
    rows = b'<row><c t="s"><v>0</v></c></row>' * cells
    with (
        zipfile.ZipFile(io.BytesIO(one_cell)) as small,
        zipfile.ZipFile(out := io.BytesIO(), "w", 8) as large,
    ):
        for name in small.namelist():
            large.writestr(name, small.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    return out.getvalue()


def far_cell(columns):
    """An ods with a list of one vehicle, and a cell in row 1,048,000."""
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Log")
    for word, before, repeats in (("number", 0, 1), ("7", 0, 1), ("", 0, 1_047_997), ("8", columns, 1)):
        sheet.addElement(row := table.TableRow(numberrowsrepeated=repeats))
        if before:
            row.addElement(table.TableCell(numbercolumnsrepeated=before))
        row.addElement(cell := table.TableCell(valuetype="string") if word else table.TableCell())
        if word:
            cell.addElement(text.P(text=word))
    book.spreadsheet.addElement(sheet)
    book.write(out := io.BytesIO())
    return out.getvalue()


@pytest.fixture
def little_memory(monkeypatch):
    """The same cap, but cheaper to reach."""
    monkeypatch.setattr(limits, "PARSER_BYTES", 150 * limits.MEGABYTE)


@pytest.mark.parametrize("content", [shared_string(150_000), far_cell(90)], ids=["xlsx", "ods"])
def test_a_swelling_workbook_is_refused_at_every_door(load, command, file, client_as, little_memory, content):
    planner = client_as("planner")
    with pytest.raises(CommandError, match=TOO_MUCH):
        load("vehicles", content)
    with pytest.raises(CommandError, match=TOO_MUCH):
        command("fit", file(content))
    upload = {"kind": "vehicles", "files": SimpleUploadedFile("log", content)}
    assert TOO_MUCH in planner.post(reverse("import"), upload).text
    lives = {"file": SimpleUploadedFile("lives", content), "gamma": "90"}
    assert TOO_MUCH in planner.post(reverse("life-data"), lives).text


def test_texts_that_fit_the_parser_are_not_all_handed_over(depot, load):
    with pytest.raises(CommandError, match=TOO_MUCH):
        load("vehicles", shared_string(2000))


def test_a_slow_workbook_is_stopped(depot, load, monkeypatch):
    monkeypatch.setattr("fleet.importing.workbooks._PATIENCE", 0.001)
    with pytest.raises(CommandError, match=TOO_MUCH):
        load("vehicles", far_cell(0))


def test_a_cell_far_down_and_far_aside_is_not_called_damage(depot, load):
    with pytest.raises(CommandError, match="Delete stray cells"):
        load("vehicles", far_cell(900))


def test_a_cell_far_down_is_a_row_like_any_other(depot, load, stored):
    load("vehicles", far_cell(0))
    assert stored("vehicles", "number") == ["7", "8"]


def test_day_numbers_of_a_1904_workbook(fleet, load, stored):
    rows = [["Bus", "Date", "km"], [4512, 44269, 1]]
    xlsx = workbook(
        lambda book, sheet: [sheet.write_row(n, 0, row) for n, row in enumerate(rows)], date_1904=True
    )
    book = xlwt.Workbook()
    book.dates_1904, sheet = True, book.add_sheet("Log")
    for line, index in ((line, index) for line in range(2) for index in range(3)):
        sheet.write(line, index, rows[line][index])
    book.save(xls := io.BytesIO())
    assert (load("odometer", xlsx)["added"], load("odometer", xls.getvalue())["unchanged"]) == (1, 1)
    assert stored("odometer", "date") == [date(2025, 3, 15)]


def test_an_endless_duration_costs_only_its_cell(fleet, load, stored, command):
    def fill(book, sheet):
        sheet.write_row(0, 0, ["Bus", "Date", "Downtime"])
        for line, days in enumerate((1e15, -1e15, 0.5), 1):
            sheet.write_row(line, 0, [4512, f"2025-03-1{line}"])
            sheet.write(line, 2, days, book.add_format({"num_format": "[h]:mm"}))

    load("services", workbook(fill))
    assert stored("services", "downtime_minutes") == [None, None, 720]
    assert "“Downtime” were left empty: 1, the first in Log, row 2" in command.notes


def test_an_endless_duration_in_an_xls_is_named(fleet, load):
    book = xlwt.Workbook()
    book.add_sheet("Log").write(2, 0, 1e15, xlwt.easyxf(num_format_str="[h]:mm"))
    book.save(out := io.BytesIO())
    with pytest.raises(CommandError, match="“Log”, row 3, holds a duration"):
        load("services", out.getvalue())


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems allow no such name")
def test_a_file_name_that_is_not_utf8(depot, load, file, tmp_path):
    path = file("number,model\n7,A\nn/a,A", os.fsdecode("парк.csv".encode("cp1251")))
    summary = load("vehicles", path, "--skip-bad", "--refused", tmp_path / "refused.xlsx")
    assert summary["rejected"][0]["sheet"] == Change.objects.get().label == "����.csv"


def test_text_files_that_would_swell(depot, load):
    assert load("vehicles", "number" + "," * 500_000 + "\n" + "7\n" * 2000)["added"] == 1
    with pytest.raises(CommandError, match="JSON is broken"):
        load("vehicles", '[{"number": [' + "[]," * 1_000_000 + "[]]}]")
    padded = ",\n".join(f'{{"number": "{number}", "remark": "{"x" * 300_000}"}}' for number in range(10, 20))
    assert load("vehicles", f"[{padded}]\n")["added"] == 10
