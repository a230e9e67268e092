import csv
import io
from datetime import UTC, date, datetime

import openpyxl
import pytest
from django.db import transaction
from django.utils import translation
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fleet.importing.export import records_table
from fleet.importing.loading import load, open_source
from fleet.importing.options import Options
from fleet.importing.template import write_template
from fleet.models import Depot, Vehicle
from fleet.records import KINDS, Writer, changing
from fleet.tables import write_table

AWKWARD = [
    "=1+1",
    "@x",
    "<script>",
    "-5",
    "'=a",
    "'",
    "007",
    "1.0",
    "1e5",
    "n/a",
    "Total",
    "a\r\nb",
    '"',
    "a;b",
]
AWKWARD += ["<r>&</r>", "_x0041_", "a\x01b", "1,234", "Отказ", "a  b", "a\tb", '="1"']
texts = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cs", "Cc"]), max_size=8)
numbers = st.sampled_from([1.234, 154_754.0, 1e-7]) | st.floats(1, 1e6)
# The hour that Toronto has twice, and the one that it skips.
moments = st.sampled_from(
    [datetime(2025, 11, 2, 5, 30), datetime(2025, 11, 2, 6, 30), datetime(2025, 3, 9, 7)]
)
moments |= st.datetimes(datetime(1950, 1, 1), datetime(2025, 12, 1))
entries = st.tuples(texts, numbers, moments.map(lambda moment: moment.replace(tzinfo=UTC)), st.booleans())


def rows_of(text, number, moment, flag):
    # A vehicle's number never ends in “.0”, which is what a spreadsheet does to a whole number.
    vehicle = text.removesuffix(".0")
    entry = {"vehicle": vehicle, "date": moment, "id": text if flag else None}
    node = entry | {"equipment": text, "position": 2 if flag else None, "odometer": number, "note": text}
    return {
        "models": {"name": text, "type": "tram", "design_mileage": number},
        "vehicles": {"number": vehicle, "model": text, "in_service_from": date(1900, 1, 1) if flag else None},
        "equipment": {"code": text, "name": text, "failure_cost": number, "safety_related": flag},
        "fitments": {"model": text, "equipment": text, "quantity": 2 if flag else 1},
        "parameters": {"code": text, "equipment": text, "nominal": -number, "unit": text},
        "packages": {"code": text.replace(";", ","), "every_km": number + 10, "instructions": text},
        "shifts": {"code": text, "starts": "00:00", "ends": "06:30", "days": "mon;sat" if flag else None},
        "crews": {"shift": text, "trade": text, "people": 2.5},
        "incidents": node | {"kind": "failure", "cause": text, "under_repair": flag},
        "services": node | {"action": "replacement", "serial": text, "downtime_minutes": number},
        "odometer": entry | {"odometer": number, "new_meter": flag},
        "readings": entry | {"parameter": text, "position": 1, "value": -number},
        "holds": entry | {"reason": text, "ended": moment if flag else None},
        "absences": {"vehicle": vehicle, "from": moment, "reason": text},
        "alerts": entry | {"code": text, "ended": moment, "text": text},
        "alert_rules": {"code": text, "verdict": "noise", "note": text},
    }


def exported(depot, kind, format, path):
    with path.open("wb") as file:
        write_table(records_table(depot, kind), format, file)
    return open_source(path, kind, Options())


def to_13_digits(rows):
    return [[f"{cell:.13g}" if isinstance(cell, float) else cell for cell in row] for row in rows]


@pytest.mark.parametrize(("format", "unit"), [("csv", "mi"), ("xlsx", "km"), ("json", "mi")])
@settings(max_examples=3)
@given(st.lists(entries, min_size=1, max_size=4))
@example(
    [(text, 1.234, datetime(2025, 11, 2, 6, 30, tzinfo=UTC), bool(i % 2)) for i, text in enumerate(AWKWARD)]
)
def test_export_then_import_loses_nothing(db, stored, tmp_path, format, unit, entries):
    with transaction.atomic():
        first = Depot.objects.create(code="a", time_zone="America/Toronto", distance_unit=unit)
        second = Depot.objects.create(code="b", time_zone="America/Toronto", distance_unit="mi")
        for name, kind in KINDS.items():
            with changing(first, "test", "form") as batch:
                Writer(batch, kind).write([rows_of(*entry)[name] for entry in entries])
            source = exported(first, kind, format, tmp_path / "export")
            count = kind.records(first).count()
            assert load(first, kind, [source], "test").counts()["unchanged"] == count, name
            assert load(second, kind, [source], "test").rejected == []
            assert to_13_digits(stored(name, of=second)) == to_13_digits(stored(name, of=first))
        transaction.set_rollback(True)


def test_no_cell_runs_as_a_formula(depot, write, command, tmp_path):
    numbers = ["+1", "-2+3", "=1+1", "@x"]
    write("vehicles", *({"number": number} for number in numbers))
    lines = list(csv.reader(io.StringIO(command("export", "vehicles"))))
    assert [line[0] for line in lines[1:]] == [f"'{number}" for number in numbers]
    command("export", "vehicles", "--output", tmp_path / "vehicles.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "vehicles.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(number, "s") for number in numbers]


def test_an_export_does_not_vouch_for_vehicles_known_from_a_log(depot, command, load):
    load("odometer", "vehicle,date,km\n7,2025-01-01,1", "--create-missing", "vehicles")
    assert load("vehicles", command("export", "vehicles"))["unchanged"] == 1
    assert Vehicle.objects.get().from_log
    assert load("vehicles", "number\n7")["updated"] == 1
    assert not Vehicle.objects.get().from_log


@pytest.mark.parametrize(("language", "unit"), [("en", "km"), ("en", "mi"), ("ru", "km"), ("ru", "mi")])
def test_a_template_filled_in_one_language_loads_in_the_other(depot, stored, tmp_path, language, unit):
    Depot.objects.update(distance_unit=unit)
    depot.refresh_from_db()
    path = tmp_path / "template.xlsx"
    for name, row in rows_of("007", 100.0, date(2025, 3, 4), True).items():
        kind = KINDS[name]
        with translation.override(language), path.open("wb") as file:
            write_template(depot, kind, file)
            labels = {
                f.name: str(dict(f.choices).get(row.get(f.name), ""))
                for f in kind.fields
                if hasattr(f, "choices")
            }
        with translation.override("ru" if language == "en" else "en"):
            (layout,) = open_source(path, kind, Options()).chosen()
            assert layout.columns == {field: index for index, field in enumerate(kind.by_name)}
            book = openpyxl.load_workbook(path)
            book.active.append([(row | labels).get(field) for field in kind.by_name])
            book.save(path)
            assert load(depot, kind, [open_source(path, kind, Options())], "test").counts()["added"] == 1
    assert stored("incidents", "vehicle", "kind", "odometer", "downtime_minutes") == [
        ("007", "failure", pytest.approx(100 * depot.km_per_unit), None)
    ]
    assert stored("services", "downtime_minutes") == [100]
