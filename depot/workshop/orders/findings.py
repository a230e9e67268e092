"""What work on a vehicle finds and measures."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from depot.workshop.models import JobReport
from depot.workshop.sign_off import may_end_safety_hold
from fleet.errors import Refused
from fleet.models import Incident
from fleet.names import fold
from fleet.records import INCIDENTS, Batch, Row, save


@dataclass(frozen=True)
class Finding:
    """A fault that the inspection found. `equipment` is a code or a name."""

    equipment: str
    position: int | None = None
    remedy: str = ""
    note: str = ""
    under_repair: bool = False  # not put right yet, so that it holds the vehicle
    deferred: bool = False  # not put right yet, and the vehicle runs

    @classmethod
    def of(cls, equipment: str, position: int | None, found: str, note: str) -> "Finding":
        """`found` is a `JobReport.Found`."""
        remedy = str(found) if found in Incident.Remedy.values else ""
        held, deferred = found == JobReport.Found.OPEN, found == JobReport.Found.DEFERRED
        return cls(equipment, position, remedy, note, held, deferred)


@dataclass(frozen=True)
class Measurement:
    """A reading as found, before the work. `parameter` is a code or a name."""

    parameter: str
    value: float
    position: int | None = None
    confirmed: bool = False


def write_finding(batch: Batch, entry: Row, finding: Finding, pk: int | None = None) -> int:
    """`entry` gives the vehicle and the moment; `pk` names the fault to correct."""
    found = {"kind": Incident.Kind.FAULT, "found_by": Incident.FoundBy.INSPECTION}
    row = entry | found | vars(finding)
    unsafe = batch.lookup.ids("equipment").get(fold(finding.equipment)) in batch.lookup.safety_types
    if unsafe and not finding.deferred and not may_end_safety_hold(batch):
        row["under_repair"] = True  # Even if it was mended on the spot, until a planner signs that off.
    return save(batch, INCIDENTS, row, pk).pk


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Puts `path` before the field of a refusal, as in "findings.0.equipment"."""
    try:
        yield
    except Refused as problem:
        shared = problem.field in ("date", "downtime_minutes")
        raise Refused(
            problem, problem.field if shared else f"{path}.{problem.field}", problem.value
        ) from None
