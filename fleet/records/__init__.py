"""The one way in. Forms, files and the API all write through here, so they share every check.

A row is a dict of a kind's public fields. Values are typed or in canonical text (ISO dates, a
decimal point), and distances are km. A field left out keeps its stored value; None clears it.

    with changing(depot, who, Change.Source.FORM) as batch:
        save(batch, INCIDENTS, {"vehicle": "4512", "equipment": "TM", "date": day, "kind": "fault"})
"""

from fleet.records.batch import Batch, changing
from fleet.records.kind import Kind, Row
from fleet.records.kinds import (
    ABSENCES,
    ALERT_RULES,
    ALERTS,
    CREWS,
    EQUIPMENT,
    FITMENTS,
    HOLDS,
    INCIDENTS,
    KINDS,
    MODELS,
    ODOMETER,
    PACKAGES,
    PARAMETERS,
    READINGS,
    SERVICES,
    SHIFTS,
    VEHICLES,
)
from fleet.records.reading import read_rows
from fleet.records.removal import delete
from fleet.records.writer import Outcome, Status, Writer, save, save_all

__all__ = [
    "ABSENCES",
    "ALERTS",
    "ALERT_RULES",
    "CREWS",
    "EQUIPMENT",
    "FITMENTS",
    "HOLDS",
    "INCIDENTS",
    "KINDS",
    "MODELS",
    "ODOMETER",
    "PACKAGES",
    "PARAMETERS",
    "READINGS",
    "SERVICES",
    "SHIFTS",
    "VEHICLES",
    "Batch",
    "Kind",
    "Outcome",
    "Row",
    "Status",
    "Writer",
    "changing",
    "delete",
    "read_rows",
    "save",
    "save_all",
]
