"""Tells the control room of each warning as it opens."""

from collections.abc import Sequence

from depot.operation.deliveries.outbox import Event, emit
from fleet.models import Depot
from reliability.alerts.stored import ShownWarning
from reliability.alerts.words import warning_text

_TOLD = ("vehicle", "code", "equipment", "since", "due_on", "planned_on", "chance")


def announce_warnings(depot: Depot, before: Sequence[ShownWarning], now: Sequence[ShownWarning]) -> None:
    """To be called in the transaction that publishes them."""
    told = {(warning.vehicle_id, warning.code, warning.equipment_id) for warning in before}
    for warning in now:
        if (warning.vehicle_id, warning.code, warning.equipment_id) not in told:
            data = {name: getattr(warning, name) for name in _TOLD} | {"text": warning_text(warning)}
            emit(depot, Event.ALERT_FORETELLS, data, subject=f"alert:{warning.vehicle_id}")
