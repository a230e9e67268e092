import csv
import json

import pytest

from fleet.models import Incident


@pytest.fixture
def load(depot, command, tmp_path):
    """load("door stuck", ...) loads a fault for each text, a day apart. A dict gives a row's own cells."""

    def load(*texts, options=("--equipment-from", "Job"), kind="incidents", year=2024):
        rows = [
            {"Bus": "101", "Date": f"{year}-{day // 28 + 1:02}-{day % 28 + 1:02}", "Kind": "fault"}
            | (text if isinstance(text, dict) else {"Job": text})
            for day, text in enumerate(texts)
        ]
        with (tmp_path / "log.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        given = ["--create-missing", "vehicles", "--format", "json", *options]
        return json.loads(command("import", kind, tmp_path / "log.csv", *given))

    return load


@pytest.fixture
def types():
    """Each incident's type in the order of loading, with a question mark after a guess."""

    def types():
        rows = Incident.objects.order_by("pk").values_list("equipment__code", "equipment_guessed")
        return [code + "?" * guessed for code, guessed in rows]

    return types


@pytest.fixture
def catalogue(write):
    names = {"BR": "Brakes", "AIR": "Air conditioning", "DR": "Door"}
    write("equipment", *({"code": code, "name": name} for code, name in names.items()))
