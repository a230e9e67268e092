"""Makes two vehicles, or two equipment types, one."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import ForeignKey, Max, Min
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import EquipmentType, Fitment, FormerName, Vehicle
from fleet.names import UNSORTED, fold
from fleet.records.batch import Batch
from fleet.records.kind import Columns, Kind
from fleet.records.kinds import EQUIPMENT, FITMENTS, INCIDENTS, KINDS, VEHICLES
from fleet.records.links import add_link, drop_link, references_to, repoint_link
from fleet.records.lookup import AMBIGUOUS, Lookup
from fleet.records.moving import move, stored_columns
from fleet.records.nodes import Node, carried_nodes
from fleet.records.packages import follow_rename
from fleet.records.removal import delete

MERGEABLE = {kind.name: kind for kind in (EQUIPMENT, VEHICLES)}
_KIND_OF: dict[type, Kind] = {kind.model: kind for kind in KINDS.values()}


def find_pair(lookup: Lookup, kind: Kind, source: str, target: str) -> tuple[Any, Any]:
    """The two records that people mean by these codes, names or numbers."""
    gone, kept = (_named(lookup, kind, name) for name in (source, target))
    if gone == kept:
        raise Refused(_("“%(one)s” and “%(other)s” are the same already.") % {"one": source, "other": target})
    if kind is EQUIPMENT and gone.key == UNSORTED:
        raise Refused(_("Unsorted incidents are of many types. Sort them instead."))
    return gone, kept


def _named(lookup: Lookup, kind: Kind, name: str) -> Any:
    pk = lookup.ids(kind.name).get(fold(name))
    if pk == AMBIGUOUS:
        raise Refused(f"{name}: {_('Several records have this name. Give the code instead.')}")
    if pk is None:
        unknown = _("No such vehicle in this depot."), _("No such equipment type in this depot.")
        raise Refused(f"{name}: {unknown[kind is EQUIPMENT]}")
    return kind.records(lookup.depot).get(pk=pk)


def merge(batch: Batch, kind: Kind, source: str, target: str) -> None:
    """All that refers to `source` passes to `target`, which also takes the values that it lacks."""
    gone, kept = find_pair(batch.lookup, kind, source, target)
    code, name = getattr(gone, kind.named_by), gone.name if kind is EQUIPMENT else ""
    batch.change.label = f"{code} → {getattr(kept, kind.named_by)}"
    carried = _nodes_after(batch, kind, gone.pk, kept.pk)
    old, new = (stored_columns(kind, kind.records(batch.depot).filter(pk=r.pk))[0] for r in (gone, kept))
    if kind is VEHICLES:
        move(batch, kind, [(new, _joined_vehicle(batch, old, new))])
    elif kept.key != UNSORTED:
        move(batch, kind, [(new, _joined_type(batch, old, new))])
        _join_fitments(batch, gone, kept)
    for field in references_to(kind.model):
        _pass_on(batch, field, gone.pk, kept.pk)
    if kind is EQUIPMENT:
        follow_rename(batch, kind.name, gone.code, kept.code)
    delete(batch, kind, gone.pk)
    owner = {"vehicle" if kind is VEHICLES else "equipment": kept}
    add_link(batch, FormerName(depot=batch.depot, code=code, name=name, **owner))
    batch.forget_lookup()
    _refuse_uncarried(batch, carried)


def _lacking(old: Columns, new: Columns) -> Columns:
    return {column: old[column] for column in new if new[column] in (None, "")}


def _joined_type(batch: Batch, old: Columns, new: Columns) -> Columns:
    """The stricter of two limits holds. A part that takes in its assembly also takes the assembly's place."""
    joined = _lacking(old, new) | {"name": new["name"], "parent_id": new["parent_id"]}
    if new["id"] in _parts(batch, old["id"]) or (
        new["parent_id"] is None and old["id"] not in _parts(batch, new["id"])
    ):
        joined["parent_id"] = old["parent_id"]
    for column in ("max_days", "group"):
        joined[column] = min(filter(None, (old[column], new[column])), default=None)
    return joined | ({"safety_related": True} if old["safety_related"] else {})


def _parts(batch: Batch, assembly: int) -> set[int]:
    direct = {pk for pk, parent in batch.lookup.parents.items() if parent == assembly}
    return direct.union(*(_parts(batch, pk) for pk in direct))


def _joined_vehicle(batch: Batch, old: Columns, new: Columns) -> Columns:
    """In service for as long as either was. One that is known only from a log says nothing about that."""
    listed = [vehicle for vehicle in (old, new) if not vehicle["from_log"]] or [old, new]
    entered, retired = (
        [vehicle[column] for vehicle in listed] for column in ("in_service_from", "retired_on")
    )
    start, end = min(entered) if all(entered) else None, max(retired) if all(retired) else None
    incidents = INCIDENTS.records(batch.depot).filter(vehicle__in=[old["id"], new["id"]])
    span = incidents.aggregate(Min("at"), Max("at"))
    for day in map(batch.lookup.local_day, filter(None, span.values())):
        if not (start or day) <= day <= (end or day):
            message = _(
                "An incident of %(day)s would lie outside the vehicle's time in service. Correct one."
            )
            raise Refused(message % {"day": day})
    joined = {"in_service_from": start, "retired_on": end, "from_log": old["from_log"] and new["from_log"]}
    return _lacking(old, new) | joined


def _join_fitments(batch: Batch, gone: EquipmentType, kept: EquipmentType) -> None:
    """A model that lists both keeps the larger quantity."""
    others = dict(Fitment.objects.filter(equipment=gone).values_list("model", "quantity"))
    own = stored_columns(FITMENTS, Fitment.objects.filter(equipment=kept, model__in=others))
    move(batch, FITMENTS, [(row, {"quantity": max(row["quantity"], others[row["model_id"]])}) for row in own])


def _pass_on(batch: Batch, field: "ForeignKey[Any, Any]", source: int, target: int) -> None:
    rows = field.model._base_manager.filter(**{field.attname: source})
    if kind := _KIND_OF.get(field.model):
        move(batch, kind, [(stored, {field.attname: target}) for stored in stored_columns(kind, rows)])
        return
    for row in rows:
        try:
            with transaction.atomic():
                repoint_link(batch, row, field.attname, target)
        except IntegrityError:
            # The target has such a row already. One with rows of its own is work that people must settle.
            if references_to(field.model):
                message = _(
                    "Both have open work of the same day, such as “%(row)s”. Close or cancel one first."
                )
                raise Refused(message % {"row": row}) from None
            drop_link(batch, row)


def _nodes_after(batch: Batch, kind: Kind, source: int, target: int) -> list[Node]:
    """The nodes of the logs that are carried now, as they will be named."""
    nodes = carried_nodes(batch.lookup) if batch.lookup.fitments else []
    if kind is VEHICLES:
        return [(target if vehicle == source else vehicle, pk, position) for vehicle, pk, position in nodes]
    return [(vehicle, target if pk == source else pk, position) for vehicle, pk, position in nodes]


def _refuse_uncarried(batch: Batch, nodes: list[Node]) -> None:
    for vehicle, equipment, position in nodes:
        if not batch.lookup.carries(vehicle, equipment, position):
            message = _(
                "%(vehicle)s would have records of “%(equipment)s” that its model does not carry. Add that "
                "under “Equipment by model” first."
            )
            kind = EquipmentType.objects.get(pk=equipment)
            raise Refused(message % {"vehicle": Vehicle.objects.get(pk=vehicle), "equipment": kind})
