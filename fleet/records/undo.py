"""Takes a change back, as a new change of its own."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet, Value
from django.db.models.functions import Concat
from django.utils import timezone
from django.utils.dateparse import parse_date
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import moment
from fleet.models import Change, ChangeItem, Depot, FormerName
from fleet.records import bulk
from fleet.records.batch import REPAIR_ORDERS, Batch, changing
from fleet.records.checks import check_equipment
from fleet.records.fields import Reference
from fleet.records.kind import Columns, Kind
from fleet.records.kinds import KINDS, VEHICLES
from fleet.records.links import LINKS, references_to, restore_link
from fleet.records.nodes import Node, carried_nodes
from fleet.records.packages import refuse_broken_lists
from fleet.records.service_life import Life, refuse_stranding


def is_undoable(change: Change) -> bool:
    return change.source != Change.Source.UNDO and change.counts.keys() <= {*KINDS, LINKS, REPAIR_ORDERS}


def undo(depot: Depot, change_id: int, who: str) -> None:
    """Raises `Refused`, and changes nothing, where later work rests on the change."""
    with changing(depot, who, Change.Source.UNDO) as batch:
        change = batch.depot.changes.get(pk=change_id)
        if change.undone_at:
            raise Refused(_("This change has been undone already."))
        if not is_undoable(change):
            raise Refused(_("Only a change of records can be undone."))
        batch.change.label = change.label
        kinds = [kind for kind in reversed(KINDS.values()) if kind.name in change.counts]
        for kind in kinds:
            _refuse_if_changed_since(change, kind)
        _refuse_if_stranding(change)
        nodes = _later_nodes(batch, change)
        _revert(batch, change, kinds)
        batch.forget_lookup()
        refuse_broken_lists(batch)
        if not all(batch.lookup.carries(*node) for node in nodes):
            raise Refused(_("Later records name equipment that their vehicles would no longer carry."))
        change.undone_at = timezone.now()
        change.save(update_fields=["undone_at"])


def _revert(batch: Batch, change: Change, kinds: list[Kind]) -> None:
    # An added log entry may hold the key that a changed one is to get back, while a changed
    # record may refer to an added part of the catalogue. Hence this order.
    for kind in kinds:
        if kind.is_log:
            _remove_added(batch, change, kind)
    # An added vehicle may have taken over the number that a retired one is to get back.
    _added(change, VEHICLES).update(key=Concat("key", Value("\n")))
    added = set(change.items.filter(before__isnull=True).values_list("kind", "record_id"))
    items = change.items.filter(Q(before__isnull=False) | Q(kind=LINKS)).exclude(kind=REPAIR_ORDERS)
    existing: set[tuple[str, int]] = set()
    try:
        with transaction.atomic():
            for item in items.order_by("-pk").iterator():
                if item.kind == LINKS:
                    restore_link(batch, item)
                elif (item.kind, item.record_id) not in added:
                    _restore(batch, KINDS[item.kind], item, existing)
    except IntegrityError:
        raise Refused(_("A later record has taken the place of one that would come back.")) from None
    batch.settle()
    for kind in kinds:
        if not kind.is_log:
            _refuse_if_needed(change, kind)
            _remove_added(batch, change, kind)


def _added(change: Change, kind: Kind) -> QuerySet[Any]:
    # The first condition only lets the database use its index.
    return kind.records(change.depot).filter(revision__gte=change.revision, added_revision=change.revision)


def _refuse_if_changed_since(change: Change, kind: Kind) -> None:
    standing = change.depot.changes.filter(revision__gt=change.revision, undone_at=None)
    items = ChangeItem.objects.filter(change__in=standing.exclude(source=Change.Source.UNDO), kind=kind.name)
    altered = change.items.filter(kind=kind.name, before__isnull=False).values("record_id")
    edited = _added(change, kind).filter(revision__gt=change.revision).values("pk")
    clash = items.filter(Q(record_id__in=altered) | Q(record_id__in=edited)).order_by("-pk").first()
    if clash:
        message = _("%(who)s changed some of these records on %(when)s. Undo that change first.")
        raise Refused(message % {"who": clash.change.who, "when": moment(clash.change.at)})


def _refuse_if_stranding(change: Change) -> None:
    for item in change.items.filter(kind=VEHICLES.name, before__isnull=False, after__isnull=False):
        refuse_stranding(change.depot, item.record_id, _life(item.after), _life(item.before), change.revision)


def _life(vehicle: Any) -> Life:
    entered, retired = (parse_date(vehicle.get(name) or "") for name in ("in_service_from", "retired_on"))
    return entered, retired


def _refuse_if_needed(change: Change, kind: Kind) -> None:
    added = _added(change, kind)
    labels: dict[Any, Any] = {other.model: other.label for other in KINDS.values()}
    labels[FormerName] = _("Merged names")
    for field in references_to(kind.model):
        others = field.model._default_manager.filter(**{f"{field.name}__in": added})
        if field.model is kind.model:
            others = others.exclude(pk__in=added)
        if example := others.first():
            message = _(
                "Later records (%(kind)s: %(count)d) refer to what this change added, such as “%(name)s”. "
                "Undo or delete those first."
            )
            label = labels.get(field.model, _("Work orders"))
            name = getattr(example, field.name)
            raise Refused(message % {"kind": label, "count": others.count(), "name": name})


def _remove_added(batch: Batch, change: Change, kind: Kind) -> None:
    added = _added(change, kind)
    if kind.streamed:
        batch.counts[kind.name]["deleted"] += added.delete()[0]
        return
    for before in added.values("id", "key", *kind.defaults).iterator(chunk_size=5000):
        batch.record(kind.name, before["id"], before, None)
    added.delete()


def _restore(batch: Batch, kind: Kind, item: ChangeItem, existing: set[tuple[str, int]]) -> None:
    """`existing` spares a query a row."""
    fields = {field.attname: field for field in kind.model._meta.fields}
    state: Columns = {name: fields[name].to_python(value) for name, value in (item.before or {}).items()}
    for field in (field for field in kind.fields if isinstance(field, Reference)):
        pk = state.get(field.column)
        if pk and pk != (item.after or {}).get(field.column) and (field.to, pk) not in existing:
            if not KINDS[field.to].records(batch.depot).filter(pk=pk).exists():
                raise Refused(_("A record that would come back refers to one that has since been deleted."))
            existing.add((field.to, pk))
    if kind.name == "equipment":
        batch.forget_lookup()
        check_equipment(state, batch.lookup)
    if item.after is None:
        kind.records(batch.depot).create(depot=batch.depot, revision=batch.revision, **state)
    else:
        bulk.update(kind.model, item.record_id, state | {"revision": batch.revision})
    # An entry from an earlier version lacks the newer columns, which keep their values.
    lacking = kind.defaults.keys() - state.keys()
    kept = kind.records(batch.depot).values(*lacking).get(pk=item.record_id) if lacking else {}
    batch.record(kind.name, item.record_id, item.after and kept | item.after, kept | (item.before or {}))


def _later_nodes(batch: Batch, change: Change) -> list[Node]:
    """Those that later entries name, where the change decides what is carried."""
    if not change.counts.keys() & {"fitments", "vehicles", "equipment"}:
        return []
    return carried_nodes(batch.lookup, revision__gt=change.revision, added_revision__gt=change.revision)
