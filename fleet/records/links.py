"""Rows that refer to a record but are no kind of record themselves, such as work orders and former names.

Each change to one goes on the change record with its table's name, so undo needs to know none of them.
"""

from typing import Any

from django.apps import apps
from django.db.models import ForeignKey, Model, QuerySet

from fleet.models import ChangeItem, Record
from fleet.records.batch import Batch
from fleet.records.kind import Columns

LINKS = "links"


def references_to(model: type[Model]) -> list["ForeignKey[Any, Any]"]:
    """Every foreign key to a table, from any app, with those behind many-to-many fields."""
    relations: Any = model._meta.get_fields(include_hidden=True)
    return [r.field for r in relations if r.auto_created and not r.concrete and not r.many_to_many]


def add_link(batch: Batch, row: Model) -> None:
    row.save()
    batch.record(LINKS, row.pk, None, _state(row))


def drop_link(batch: Batch, row: Model) -> None:
    batch.record(LINKS, row.pk, _state(row), None)
    row.delete()


def repoint_link(batch: Batch, row: Model, column: str, target: int) -> None:
    table = {"table": row._meta.label_lower}
    _update(batch, row._meta.base_manager.filter(pk=row.pk), {column: target})
    batch.record(LINKS, row.pk, table | {column: getattr(row, column)}, table | {column: target})


def restore_link(batch: Batch, item: ChangeItem) -> None:
    """Takes back one of the three above. A row that has since been deleted or pointed elsewhere stays so."""
    before, after = dict(item.before or {}), dict(item.after or {})
    model = apps.get_model(before.pop("table", None) or after["table"])
    after.pop("table", None)
    rows = model._base_manager.filter(pk=item.record_id)
    if not after:
        fields = {field.attname: field for field in model._meta.fields}
        model._base_manager.create(**{name: fields[name].to_python(value) for name, value in before.items()})
    elif not (_update(batch, rows.filter(**after), before) if before else rows.delete()[0]):
        return
    batch.record(LINKS, item.record_id, item.after, item.before)


def _state(row: Model) -> Columns:
    return {"table": row._meta.label_lower} | {f.attname: getattr(row, f.attname) for f in row._meta.fields}


def _update(batch: Batch, rows: QuerySet[Any], columns: Columns) -> int:
    return rows.update(**columns, **({"revision": batch.revision} if issubclass(rows.model, Record) else {}))
