import json

import openpyxl
import pytest
from django.core.management import CommandError

from fleet.records import KINDS, read_rows


@pytest.fixture
def fleet(depot, write):
    write("vehicles", {"number": "4512"}, {"number": "4513"}, {"number": "0071"})
    write("equipment", {"code": "TM", "name": "Traction motor"}, {"code": "DR", "name": "Двери"})
    write("parameters", {"code": "wear", "equipment": "TM", "nominal": 0})
    return depot


@pytest.fixture
def file(tmp_path):
    """file("a,b") is a text file, file(b"…") any bytes, and file({"Jan": rows}) a workbook."""

    def file(content, name=None, encoding="utf-8"):
        path = tmp_path / (name or ("log.xlsx" if isinstance(content, dict) else "log.csv"))
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items():
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return file


@pytest.fixture
def load(command, file):
    """Runs `depot import` and returns its summary, even where bad rows made it store nothing."""

    def load(kind, content, *options):
        path = file(content) if isinstance(content, str | bytes | dict) else content
        try:
            command(
                "import", kind, *(path if isinstance(path, list) else [path]), "--format", "json", *options
            )
        except CommandError:
            if not command.output:
                raise
        summary = json.loads(command.output)
        counted = sum(summary[key] for key in ("filtered", "added", "updated", "unchanged", "duplicates"))
        assert summary["read"] == counted + len(summary["rejected"])
        return summary

    return load


@pytest.fixture
def stored(depot):
    """stored("odometer", "date", "odometer") lists those fields of every record."""

    def stored(kind, *names, of=depot):
        of.refresh_from_db()
        names = names or KINDS[kind].by_name
        rows = [tuple(row[name] for name in names) for row in read_rows(of, KINDS[kind])]
        return [row[0] for row in rows] if len(names) == 1 else rows

    return stored
