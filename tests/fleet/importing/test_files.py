"""Encodings, separators, workbooks, and files that are none of these."""

import csv
import io
import json
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlwt
from django.core.management import CommandError
from odf import opendocument, table, text

from fleet.importing import limits
from fleet.models import Change
from fleet.records import KINDS
from fleet.records.undo import undo

SAMPLES = {
    "models": [["Модель", "Тип"], ["Тролза, 5265", "троллейбус"]],
    "vehicles": [["Бортовой №", "Модель", "Дата ввода в эксплуатацию"], ["0100", "ЗиУ; 9", "15.02.2015"]],
    "equipment": [["Код", "Наименование", "Периодичность, сут"], ["КП", "Компрессор", "3,5"]],
    "fitments": [["Модель", "Узел", "Кол-во"], ["ЗиУ", "двери", "3"]],
    "parameters": [["Код", "Узел", "Номинал", "Ед. изм."], ["зазор", "DR", "0,5", "мм"]],
    "packages": [
        ["Вид ТО", "Периодичность, сут", "Периодичность, тыс. км", "Узел", "Трудоемкость, ч"],
        ["ТО-1", "7", "3,5", "двери; tm", "1,5"],
    ],
    "incidents": [
        ["Дата", "Время", "Борт", "Узел", "Вид", "Простой, ч", "Примечание"],
        ["15.02.2025", "9:05", "0071", "ДВЕРИ", "Отказ", "1,5", 'Заело, "третья"\nстворка'],
    ],
    "services": [["Дата", "Машина", "Вид работ", "Узел"], ["15.02.2025", "4512", "замена", "tm"]],
    "odometer": [["Дата", "Машина", "Пробег, тыс. км"], ["15.02.2025", "4512", "154,75"]],
    "readings": [["Дата", "Машина", "Параметр", "Значение"], ["15.02.2025", "4512", "WEAR", "-23,07"]],
    "shifts": [["Смена", "Начало", "Конец", "Дни недели", "Канавы"], ["Ночь", "22:00", "6:00", "пн-ср", "6"]],
    "crews": [["Смена", "Профессия", "Человек"], ["день", "электрик", "4"]],
    "holds": [
        ["Дата", "Время", "Борт", "Причина", "Окончание"],
        ["15.02.2025", "9:05", "4512", "ДТП", "9:40"],
    ],
    "absences": [["Машина", "Отсутствует с", "Причина"], ["4512", "15.02.2025", "КР"]],
    "alerts": [
        ["Дата", "Время", "Борт", "Код неисправности", "Описание", "Окончание"],
        ["15.02.2025", "9:05", "0071", "1208:3", "Низкое давление", "9:40"],
    ],
    "alert_rules": [["Код", "Узел", "Вывод", "Примечание"], ["1208:3", "двери", "Шум", "Ложный датчик"]],
}
EXPECTED = {
    "models": {"name": "Тролза, 5265", "type": "trolleybus"},
    "vehicles": {"number": "0100", "model": "ЗиУ; 9", "in_service_from": date(2015, 2, 15)},
    "equipment": {"code": "КП", "name": "Компрессор", "regulation_days": 3.5},
    "fitments": {"model": "ЗиУ", "equipment": "DR", "quantity": 3},
    "parameters": {"code": "зазор", "equipment": "DR", "nominal": 0.5, "unit": "мм"},
    "packages": {"code": "ТО-1", "every_days": 7, "every_km": 3500, "equipment": "DR;TM", "minutes": 90},
    "incidents": {
        **{"vehicle": "0071", "equipment": "DR", "date": date(2025, 2, 15), "time": time(9, 5)},
        **{"kind": "failure", "downtime_minutes": 90, "note": 'Заело, "третья"\nстворка'},
    },
    "services": {"vehicle": "4512", "equipment": "TM", "action": "replacement"},
    "odometer": {"vehicle": "4512", "odometer": 154_750},
    "readings": {"parameter": "wear", "value": -23.07},
    "shifts": {"code": "Ночь", "starts": time(22), "ends": time(6), "days": "mon;tue;wed", "bays": 6},
    "crews": {"shift": "День", "trade": "электрик", "people": 4},
    "holds": {"vehicle": "4512", "time": time(9, 5), "reason": "ДТП"},
    "absences": {"vehicle": "4512", "from": date(2025, 2, 15), "until": None, "reason": "КР"},
    "alerts": {"code": "1208:3", "equipment": None, "time": time(9, 5), "text": "Низкое давление"},
    "alert_rules": {"code": "1208:3", "equipment": "DR", "verdict": "noise"},
}


def separated(rows, separator=",", ending="\r\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=ending).writerows(rows)
    return out.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for line, row in enumerate(rows):
        for index, cell in enumerate(row):
            sheet.write(line, index, cell)
    book.save(out := io.BytesIO())
    return out.getvalue()


def ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Лист1")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            for paragraph in value.split("\n"):
                cell.addElement(text.P(text=paragraph))
    book.spreadsheet.addElement(sheet)
    book.write(out := io.BytesIO())
    return out.getvalue()


def dressed(rows):
    return [["Журнал депо, февраль"], [], rows[0], [""] * len(rows[0]), *rows[1:], rows[0], ["Итого:", "1"]]


FORMS = {
    "utf-8": lambda rows: separated(rows).encode(),
    "byte-order mark": lambda rows: separated(rows, "|").encode("utf-8-sig"),
    "Excel's Unicode text": lambda rows: separated(rows, "\t").encode("utf-16"),
    "utf-16 with no mark": lambda rows: separated(rows, ";").encode("utf-16-be"),
    "cp1251": lambda rows: separated(rows, ";").encode("cp1251"),
    "sep= line": lambda rows: f"sep=~\r\n{separated(rows, '~')}".encode(),
    "title and totals": lambda rows: separated(dressed(rows), ";").encode(),
    "json": lambda rows: json.dumps([dict(zip(*rows, strict=True))]).encode(),
    "xlsx": lambda rows: {"Обложка": [["Депо 2"]], "Лист1": dressed(rows)},
    "xls": xls,
    "ods": ods,
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_form_gives_the_same_records(fleet, write, load, stored, kind):
    write("shifts", {"code": "День", "starts": "08:00", "ends": "17:00"})
    for name, form in FORMS.items():
        summary = load(kind, form(SAMPLES[kind]))
        assert (summary["read"], summary["added"]) == (1, 1), name
        assert tuple(EXPECTED[kind].values()) in stored(kind, *EXPECTED[kind]), name
        undo(fleet, Change.objects.latest("pk").pk, "test")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Türöffner, außen", "cp1252"),
        ("Porte arrière à côté", "cp1252"),
        ("Señal de freno", "cp1252"),
        ("Łożysko główne", "cp1250"),
        ("Přední dveře", "cp1250"),
        ("Kočnica", "cp1250"),
        ("ТЭД", "cp1251"),
        ("Тяговый двигатель правого борта и компрессор тормозной системы", "cp866"),
        ("Тяговый двигатель правого борта и компрессор тормозной системы", "koi8-r"),
    ],
)
def test_code_pages_are_told_apart(depot, load, stored, name, encoding):
    load("equipment", f"code;name\nA;{name}".encode(encoding))
    assert stored("equipment", "name") == [name]


def test_an_unclear_code_page_is_refused_until_named(depot, load, stored):
    content = "code;name\nA;Dør".encode("cp1252")
    with pytest.raises(CommandError, match=r"“Dør”.*“Dřr”.*--encoding"):
        load("equipment", content)
    load("equipment", content, "--encoding", "windows-1252")
    assert stored("equipment", "name") == ["Dør"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7\n", "not a table"),
        (bytes(range(256)) * 4, "not a table|--encoding"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"<html><table><tr><td>number", "web page"),
        (b'[{"number": "1"}, {"number"]', "JSON is broken"),
        (b'number,model\n1,"open\n2,b\n3,c\n', "Line 2 opens a quotation mark"),
        (b'number,model\n1,"open\n2,b\n3,"c" d\n', "Line 2 opens a quotation mark"),
        ("number,model\n1,ЗиУ\n2,Тролза\n".encode() + b"3,\xff\n", "Line 4 is not utf-8"),
        (b"4512,ZiU\n4513,ZiU\n", "--map number=COLUMN"),
    ],
)
def test_a_broken_file_gets_a_plain_message(depot, load, content, cause):
    with pytest.raises(CommandError, match=cause):
        load("vehicles", content)


@pytest.mark.parametrize(
    ("limit", "workbook", "cause"),
    [
        ("FILE_BYTES", False, "larger than"),
        ("ROWS", False, "rows"),
        ("ROWS", True, "rows"),
        ("COLUMNS", False, "columns"),
        ("UNPACKED_BYTES", True, "unpacks"),
    ],
)
def test_limits(depot, load, monkeypatch, limit, workbook, cause):
    monkeypatch.setattr(limits, limit, 1)
    rows = [["number", "model"], ["1", "a"], ["2", "a"], ["3", "a"]]
    with pytest.raises(CommandError, match=cause):
        load("vehicles", {"A": rows} if workbook else separated(rows))


def test_a_stray_cell_in_the_far_corner_does_not_exhaust_memory(depot, load, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "number", "x"
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(CommandError, match="stray cells"):
        load("vehicles", tmp_path / "far.xlsx")


def test_a_zip_that_is_no_workbook(depot, load):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr("vehicles.csv", "number\n1")
    with pytest.raises(CommandError, match="not a workbook"):
        load("vehicles", out.getvalue())


def test_a_sheet_a_month_with_headers_that_differ(fleet, load, stored):
    summary = load(
        "odometer",
        {
            "Jan": [["Report Date", "Bus", "Odometer"], [datetime(2025, 1, 31, 22, 15), 4512.0, 1000]],
            "Feb": [
                ["Vehicle", "km", "Date", "Time"],
                [71, "1 200", 45716, "6:00 pm"],
                ["4512.0", "x", 45716],
            ],
        },
        "--skip-bad",
    )
    assert stored("odometer", "vehicle", "date", "time", "odometer") == [
        ("4512", date(2025, 1, 31), time(22, 15), 1000),
        ("0071", date(2025, 2, 28), time(18), 1200),
    ]
    assert summary["rejected"] == [
        {"sheet": "Feb", "row": 3, "column": "km", "value": "x", "reason": "Not a number."}
    ]


def test_a_month_whose_header_is_not_understood_is_never_passed_over(fleet, load):
    book = {
        "Jan": [["Date", "Bus", "km"], ["2025-01-31", 4512, 1]],
        "Feb": [["Date", "Coach", "Run"], ["2025-02-28", 4512, 2]],
    }
    with pytest.raises(CommandError, match=r"Sheet “Feb”.*vehicle, odometer"):
        load("odometer", book)
    assert load("odometer", book, "--sheet", "jan", "--dry-run")["added"] == 1
    assert load("odometer", book, "--map", "vehicle=Coach", "--map", "odometer=Run")["added"] == 2


def test_merged_cells_an_offset_table_and_a_hidden_sheet(fleet, load, stored, command, tmp_path):
    book = openpyxl.Workbook()
    rows = [[], [], [None, "Date", "Bus", "km"], [None, date(2025, 1, 31), 4512, 1], [None, None, 4513, 2]]
    for sheet in (book.active, book.create_sheet("Old")):
        for row in [*rows, [None, None, 71, 3]]:
            sheet.append(row)
    book.active.merge_cells("B4:B5")
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "log.xlsx")
    summary = load("odometer", tmp_path / "log.xlsx", "--skip-bad")
    assert stored("odometer", "date") == [date(2025, 1, 31)] * 2
    assert [(entry["row"], entry["column"]) for entry in summary["rejected"]] == [(6, "Date")]
    assert "Old" in command.notes
