"""Pages that read the change record."""

from datetime import datetime
from typing import Any

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import DepotRequest, Role, requires
from fleet.configuration import SettingsForm
from fleet.figures import fixed, moment, readable
from fleet.models import Change, ChangeItem, Depot
from fleet.records import KINDS, fields
from fleet.records.links import LINKS
from fleet.records.undo import is_undoable
from fleet.tables import Column, Table, download
from fleet.views.cells import cell_text
from fleet.views.shortcuts import paged

# Other apps add the kinds that they put on the record, and the columns of those.
KIND_LABELS: dict[str, Any] = {
    "settings": gettext_lazy("Settings"),
    "repair_orders": gettext_lazy("Repair orders"),
    "job_reports": gettext_lazy("Reports on jobs"),
    "work_orders": gettext_lazy("Work orders"),
    "clearances": gettext_lazy("Clearances"),
    LINKS: gettext_lazy("Other references"),
    "warnings": gettext_lazy("Warnings from alerts"),
    "trials": gettext_lazy("Trial"),
    "scenarios": gettext_lazy("Saved scenarios"),
} | {k.name: k.label for k in KINDS.values()}
COLUMN_LABELS: dict[str, Any] = {name: field.label for name, field in SettingsForm.base_fields.items()} | {
    "vehicle": gettext_lazy("Vehicle"),
    "day": gettext_lazy("Day"),
    "code": gettext_lazy("Code"),
    "status": gettext_lazy("Status"),
    "minutes": gettext_lazy("Minutes"),
    "done_on": gettext_lazy("Done on"),
    "note": gettext_lazy("Note"),
    "reason": gettext_lazy("Reason"),
    "despite": gettext_lazy("In spite of"),
    "started_on": gettext_lazy("Started on"),
    "stopped_on": gettext_lazy("Stopped on"),
    "share": gettext_lazy("Vehicles on the plan"),
    "seed": gettext_lazy("Number of the draw"),
    "study": gettext_lazy("Study"),
    "inputs": gettext_lazy("Figures"),
}


@requires(Role.PLANNER)
def change_list(request: DepotRequest) -> HttpResponseBase:
    changes = request.depot.changes.order_by("-revision")
    if (source := request.GET.get("source")) in Change.Source.values:
        changes = changes.filter(source=source)
    if format := request.GET.get("format"):
        return download(_table(changes.iterator()), format)
    page = paged(request, changes)
    context = {"page": page, "rows": [(c, change_summary(c)) for c in page], "sources": Change.Source.choices}
    return render(request, "records/changes.html", context)


@requires(Role.PLANNER)
def change_detail(request: DepotRequest, pk: int) -> HttpResponse:
    change = get_object_or_404(Change, depot=request.depot, pk=pk)
    page = paged(request, change.items.order_by("pk"))
    names = _Names(request.depot)
    context = {
        "change": change,
        "summary": change_summary(change),
        "page": page,
        "items": [(item, KIND_LABELS.get(item.kind, item.kind), _differences(item, names)) for item in page],
        "can_undo": not change.undone_at and is_undoable(change),
    }
    return render(request, "records/change.html", context)


def change_summary(change: Change) -> list[str]:
    words = {
        "added": _("added %(count)s"),
        "updated": _("changed %(count)s"),
        "deleted": _("deleted %(count)s"),
    }
    return [
        f"{KIND_LABELS.get(kind, kind)}: "
        + ", ".join(word % {"count": fixed(counts[key])} for key, word in words.items() if counts.get(key))
        for kind, counts in change.counts.items()
    ]


def _table(changes: Any) -> Table:
    rows = (
        {
            "at": timezone.localtime(change.at).replace(microsecond=0),
            "who": change.who,
            "source": change.source,
            "label": change.label,
            "changes": "; ".join(change_summary(change)),
        }
        for change in changes
    )
    return Table("changes", [Column(key, key) for key in ("at", "who", "source", "label", "changes")], rows)


class _Names(dict[str, dict[int, str]]):
    """The catalogue's names by key, read a kind at a time."""

    def __init__(self, depot: Depot) -> None:
        self.depot = depot

    def __missing__(self, kind: str) -> dict[int, str]:
        return self.setdefault(kind, {record.pk: str(record) for record in KINDS[kind].records(self.depot)})


def _differences(item: ChangeItem, names: _Names) -> list[tuple[Any, str, str]]:
    """Label, before and after for each value that changed, and for those that tell which record it is."""
    before, after = item.before or {}, item.after or {}
    if item.kind not in KINDS:
        changed = [key for key in before | after if before.get(key) != after.get(key)]
        return [
            (COLUMN_LABELS.get(k, k.replace("_", " ")), readable(before.get(k)), readable(after.get(k)))
            for k in changed
        ]
    rows = []
    for field in KINDS[item.kind].fields:
        old, new = (_text(field, side.get(field.column), names) for side in (before, after))
        if old != new or (field.required and old):
            rows.append((field.label, old, new))
    return rows


def _text(field: fields.Field, value: Any, names: _Names) -> str:
    if value is not None and isinstance(field, fields.Reference):
        return names[field.to].get(value) or _("(deleted)")
    if value and isinstance(field, fields.Moment | fields.Ending):
        return (
            readable(field.clean(value))
            if isinstance(field, fields.Day)
            else moment(datetime.fromisoformat(value))
        )
    return cell_text(field, value, names.depot)
