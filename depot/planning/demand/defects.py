"""Deferred defects, each of which joins its vehicle's next visit."""

from typing import Any

import numpy as np

from depot.planning.demand.situation import Situation
from depot.planning.demand.table import NEXT_VISIT, Demand, Work


def deferred_work(situation: Situation, _listed: Demand) -> Work:
    history, planned = situation.history, np.flatnonzero(situation.vehicles)
    vehicles = dict(zip(history.vehicles.id[planned].tolist(), planned.tolist(), strict=True))
    type_of = {facts.id: index for index, facts in enumerate(history.types)}
    defects = [defect for defect in situation.commitments.deferred if defect.vehicle_id in vehicles]
    if not defects:
        return Work(Demand.of())
    types = [type_of[defect.equipment_id] for defect in defects]
    return Work(
        Demand.of(
            vehicle=[vehicles[defect.vehicle_id] for defect in defects],
            type=types,
            position=[defect.position for defect in defects],
            group=[situation.types[type].inspection.group for type in types],
            action="repair",
            minutes=[defect.minutes for defect in defects],
            due=NEXT_VISIT,
            reason=[deferred_reason(defect.incident_id, defect.note) for defect in defects],
            trade=[history.types[type].trade for type in types],
            needs_bay=[history.types[type].needs_bay for type in types],
        )
    )


def deferred_reason(incident_id: int, note: str) -> dict[str, Any]:
    return {"code": "deferred", "incident": incident_id, "note": note}
