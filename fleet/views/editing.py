"""Pages that add, edit and delete one record."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires, role_to_write
from fleet.errors import Refused
from fleet.figures import moment
from fleet.models import Change, ChangeItem
from fleet.names import fold
from fleet.records import Batch, Kind, Row, Status, changing, delete, read_rows, save
from fleet.records.filerows import Decision
from fleet.records.overtaking import changes_since, opened_at, refuse_if_overtaken
from fleet.views.record_form import RecordForm
from fleet.views.shortcuts import go_back, next_url


@requires(Role.DISPATCHER)
def add_record(request: DepotRequest, kind: Kind) -> HttpResponse:
    _check_role(request, kind)
    initial: Row = {"date": timezone.localdate()} | {
        n: v for n, v in request.GET.items() if n in kind.by_name
    }
    form = RecordForm(request.depot, kind, request.POST if request.method == "POST" else None, initial)
    if form.is_valid():
        try:
            messages.success(request, _add(request, kind, form))
        except Refused as problem:
            form.refuse(problem)
        else:
            return redirect(request.get_full_path()) if "again" in request.POST else _leave(request, kind)
    return _page(request, kind, form)


@requires(Role.DISPATCHER)
def edit_record(request: DepotRequest, kind: Kind, pk: int) -> HttpResponse:
    stored = next(read_rows(request.depot, kind, kind.records(request.depot).filter(pk=pk)), None)
    if stored is None:
        return _gone(request, kind, pk)
    _check_role(request, kind)
    form = RecordForm(request.depot, kind, request.POST if request.method == "POST" else None, stored)
    try:
        if "delete" in request.POST:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                refuse_if_overtaken(batch.depot, kind.name, pk, opened_at(request))
                delete(batch, kind, pk)
            messages.success(request, _("Deleted."))
            # The page that `next` names may be the deleted record's own.
            return _leave(request, kind) if kind.is_log else redirect("records", kind)
        if form.is_valid():
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                _edit(batch, kind, pk, form)
            messages.success(request, _("Saved."))
            return _leave(request, kind)
    except Refused as problem:
        if "delete" in request.POST:
            messages.error(request, problem.reason)
            return redirect(request.get_full_path())
        form.refuse(problem)
    items = ChangeItem.objects.filter(kind=kind.name, record_id=pk, change__depot=request.depot)
    return _page(
        request, kind, form, stored=stored, history=items.select_related("change").order_by("-pk")[:10]
    )


def _gone(request: DepotRequest, kind: Kind, pk: int) -> HttpResponse:
    """Whoever saves a record that was deleted meanwhile is told so."""
    deletion = changes_since(request.depot, kind.name, pk, opened_at(request)).first()
    if deletion is None:
        raise Http404
    values = {"who": deletion.change.who, "when": moment(deletion.change.at)}
    messages.warning(request, _("%(who)s deleted this record on %(when)s.") % values)
    return redirect("records", kind)


def _check_role(request: DepotRequest, kind: Kind) -> None:
    if not request.role.includes(role_to_write(kind.name)):
        raise PermissionDenied


def _add(request: DepotRequest, kind: Kind, form: RecordForm) -> str:
    row = form.row(only_changed=False)
    with changing(request.depot, request.who, Change.Source.FORM) as batch:
        if kind.named_by and fold(row[kind.named_by]) in batch.lookup.merged(kind.name):
            raise Refused(
                _("One of this name was merged into another. Free the name under “Merge”."), kind.named_by
            )
        outcome = save(batch, kind, row)
        status = outcome.status
        if status is Status.UPDATED and (not kind.is_log or row.get("id")):
            field = "id" if kind.is_log else kind.named_by
            raise Refused(_("This one exists already. Open it from the list to change it."), field)
        form.doubts.ask(batch)
    if outcome.decision is Decision.NUMBER_PASSED:
        return _(
            "The number has passed to a new vehicle. The old one keeps its records, under its number and "
            "date of retirement."
        )
    if status is Status.UPDATED:
        return _("A record for the same moment existed, and has been corrected.")
    return _("Saved.") if status is Status.ADDED else _("This was already on record.")


def _edit(batch: Batch, kind: Kind, pk: int, form: RecordForm) -> None:
    stale = not kind.records(batch.depot).filter(pk=pk, revision=form.cleaned_data["revision"]).exists()
    # A second click on Save is stale too, but changes nothing.
    if save(batch, kind, form.row(only_changed=True), pk).status is Status.UPDATED and stale:
        raise Refused(
            _("Someone changed this record after you opened it. Open it again to see their version.")
        )
    form.doubts.ask(batch)


def _leave(request: DepotRequest, kind: Kind) -> HttpResponse:
    return go_back(request, reverse("records", args=[kind]))


def _page(request: DepotRequest, kind: Kind, form: RecordForm, **context: Any) -> HttpResponse:
    back = next_url(request, reverse("records", args=[kind]))
    return render(request, "records/form.html", {"kind": kind, "form": form, "back": back, **context})
