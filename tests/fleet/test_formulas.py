import csv
import io
import re

from hypothesis import example, given, settings
from hypothesis import strategies as st

from fleet.models import Incident
from fleet.tables import Column, Table, write_table
from fleet.tables.writers import guard_formula, unguard_formula

texts = st.text("a1;,=+-@'\" \t\r\n", max_size=8)


@settings(max_examples=300)
@given(texts)
@example("a;=3+4;b")
@example('a;"=3+4')
@example("a\n=3+4")
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits_the_line(note):
    file = io.BytesIO()
    columns = [Column(key, key) for key in ("vehicle", "note", "details")]
    write_table(Table("t", columns, [{"vehicle": "101", "note": note, "details": {note: 1}}]), "csv", file)
    for separator in ",;\t":
        rows = csv.reader(io.StringIO(file.getvalue().decode(), newline=""), delimiter=separator)
        assert not [cell for row in rows for cell in row if re.match(r"[=+\-@]", cell)]
    assert unguard_formula(guard_formula(note)) == note


def test_a_guarded_note_imports_back_unchanged(write, command, tmp_path):
    note = "a;=3+4;b\n- it's;'-1"
    write("vehicles", {"number": "101"})
    write("equipment", {"code": "TM"})
    write(
        "incidents",
        {"vehicle": "101", "equipment": "TM", "date": "2025-03-01", "kind": "fault", "note": note},
    )
    command("export", "incidents", "--output", tmp_path / "log.csv")
    assert "a;'=3+4;b" in (tmp_path / "log.csv").read_text()
    assert "unchanged 1" in command("import", "incidents", tmp_path / "log.csv")
    assert Incident.objects.get().note == note
