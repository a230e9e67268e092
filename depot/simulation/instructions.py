"""What the simulated depot's job cards say. Made up, and no maker's procedure."""

from django.utils.translation import gettext as _

from depot.simulation.fleets import Fleet
from fleet.records import EQUIPMENT, Batch, save_all


def add_instructions(batch: Batch, fleet: Fleet) -> None:
    texts = {
        "BRK": _("Look for leaks and chafed hoses. Check the stroke at each wheel."),
        "STR": _("Check the play at the wheel, the joints and the fluid level."),
        "DOOR": _("Work each door three times. It must reopen on an obstacle."),
        "COL": _("Check the inserts for wear, and the ropes for fraying."),
        "TM": _("Blow out the dust. Look at the brushes and the commutator."),
    }
    rows = (
        {"code": kind.code, "instructions": texts[kind.code]} for kind in fleet.types if kind.code in texts
    )
    save_all(batch, EQUIPMENT, rows)
