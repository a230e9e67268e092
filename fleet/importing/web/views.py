"""The pages of an import, in the order in which they are met."""

import io
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.importing import limits
from fleet.importing.freetext import is_sortable
from fleet.importing.history.kind import HISTORY, LOADABLE, brings_its_vehicles
from fleet.importing.options import Unsettled
from fleet.importing.reader import Rejection
from fleet.importing.refused import write_refused
from fleet.importing.template import write_template
from fleet.importing.web import columns, jobs, words
from fleet.importing.web.memory import recall
from fleet.importing.web.uploads import Upload
from fleet.models import Change
from fleet.records import EQUIPMENT, KINDS, Kind
from fleet.records.undo import undo

RECENT_IMPORTS = 8


@requires(Role.PLANNER)
def start_import(request: DepotRequest) -> HttpResponse:
    kind = LOADABLE.get(request.POST.get("kind") or request.GET.get("kind", ""), HISTORY)
    problem = ""
    if request.method == "POST":
        try:
            return redirect("import-columns", _receive(request, kind).token)
        except Refused as refusal:
            problem = refusal.reason
    recent = request.depot.changes.filter(source=Change.Source.IMPORT).order_by("-revision")[:RECENT_IMPORTS]
    context = {
        "kind": kind,
        "kinds": LOADABLE.values(),
        "problem": problem,
        "recent": [(change, _added(change)) for change in recent],
        "largest_bytes": limits.FILE_BYTES,
        "largest_megabytes": limits.FILE_BYTES // limits.MEGABYTE,
    }
    return render(request, "importing/start.html", context)


def _added(change: Change) -> list[tuple[Any, int, int]]:
    counts = change.counts.items()
    return [(KINDS[name].label, count.get("added", 0), count.get("updated", 0)) for name, count in counts]


def _receive(request: DepotRequest, kind: Kind) -> Upload:
    files = request.FILES.getlist("files")
    if not files:
        raise Refused(_("Choose a file to load."))
    for file in files:
        limits.check_size(file.size or 0)
    upload = Upload.receive(request.depot, kind, files)
    if brings_its_vehicles(request.depot, kind):
        has_types = EQUIPMENT.records(request.depot).exists()
        upload.options.create_missing = ["vehicles"] if has_types else ["vehicles", "equipment"]
        upload.save()
    try:
        if options := recall(request.depot, kind, upload.sources()):
            upload.options, upload.recalled = options, True
            upload.save()
    except Unsettled:
        pass  # The next page asks.
    except Refused:
        upload.discard()
        raise
    return upload


@requires(Role.PLANNER)
def map_columns(request: DepotRequest, token: UUID) -> HttpResponse:
    upload, posted = Upload.find(request.depot, token), request.method == "POST"
    if jobs.is_settled(upload):
        return redirect("import-status", token)
    job = upload.read("job") or {}
    if posted:
        upload.options = columns.posted_options(request.POST, upload.kind, upload.options)
        upload.save()
        upload.write("job", job := {})
    context: dict[str, Any] = {"upload": upload, "step": "columns", "problem": job.get("cause")}
    context["unsettled"] = job.get("option") if job.get("option") in columns.ReadingForm.base_fields else None
    try:
        sources = upload.sources()
        layouts = columns.layouts_in_use(sources)
    except Unsettled as problem:
        context |= {"problem": problem.cause, "unsettled": problem.option}
    except Refused as problem:
        context["problem"] = problem.reason
    else:
        if "mapped" in request.POST:
            if not any(layout.missing for layout in layouts):
                return redirect("import-words", token)
            context["problem"] = _("Some required fields have neither a column nor a value.")
        context |= columns.mapping_context(request.depot, upload.kind, sources, layouts)
    context["reading"] = columns.reading_form(upload.options, context["unsettled"])
    return render(request, "importing/columns.html", context)


@requires(Role.PLANNER)
def map_words(request: DepotRequest, token: UUID) -> HttpResponse:
    upload = Upload.find(request.depot, token)
    if jobs.is_settled(upload):
        return redirect("import-status", token)
    if request.method == "POST":
        upload.options.words = words.posted_words(request.POST, upload.kind, upload.options)
        if "sort" in request.POST:
            upload.options.equipment_from = next(iter(upload.options.columns.get("equipment", ())), "")
        creates = "create" in request.POST and not upload.options.equipment_from
        upload.options.create_missing = columns.creating(upload.options, "equipment", creates)
        upload.save()
        return _preview(request, upload)
    try:
        questions = words.questions(
            request.depot, upload.kind, columns.layouts_in_use(upload.sources()), upload.options
        )
    except Refused:
        # The preview meets the same cause, and reports it.
        questions = []
    if not questions:
        return _preview(request, upload)
    sortable = is_sortable(upload.kind) and upload.options.columns.get("equipment")
    context = {"upload": upload, "step": "words", "questions": questions, "sortable": sortable}
    return render(request, "importing/words.html", context)


def _preview(request: DepotRequest, upload: Upload) -> HttpResponse:
    jobs.start(upload, request.who, store=False)
    return redirect("import-status", upload.token)


@requires(Role.PLANNER)
def import_status(request: DepotRequest, token: UUID) -> HttpResponse:
    upload = Upload.find(request.depot, token)
    job = jobs.job_of(upload)
    if not job or job.get("option"):
        return redirect("import-columns", token)
    if request.method == "POST":
        if job["state"] in ("previewed", "failed"):
            # Only rows that the user has seen refused may be left out.
            jobs.start(
                upload, request.who, store=job["state"] == "previewed", skip_bad=bool(job.get("refused"))
            )
        return redirect("import-status", token)
    step = "load" if job["state"] == "loaded" or job.get("storing") else "preview"
    change = request.depot.changes.filter(pk=job["change_id"]).first() if job.get("change_id") else None
    page = "progress" if job["state"] in ("running", "failed") else "outcome"
    return render(
        request, f"importing/{page}.html", {"upload": upload, "step": step, "job": job, "change": change}
    )


@requires(Role.PLANNER)
def import_progress(request: DepotRequest, token: UUID) -> JsonResponse:
    job = jobs.job_of(Upload.find(request.depot, token)) or {}
    return JsonResponse({"running": job.get("state") == "running", "share": job.get("share", 1)})


@requires(Role.PLANNER)
def refused_rows(request: DepotRequest, token: UUID) -> FileResponse:
    upload = Upload.find(request.depot, token)
    if not (jobs.job_of(upload) or {}).get("refused"):
        raise Http404
    file = io.BytesIO()
    write_refused(upload.sources(), (Rejection(*entry) for entry in upload.read("rejected")), file)
    return _workbook(file, f"{upload.kind.name}-refused")


@requires(Role.PLANNER)
def template(request: DepotRequest, name: str) -> FileResponse:
    if name not in LOADABLE:
        raise Http404
    file = io.BytesIO()
    write_template(request.depot, LOADABLE[name], file)
    return _workbook(file, f"{name}-template")


def _workbook(file: io.BytesIO, name: str) -> FileResponse:
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{name}.xlsx")


@requires(Role.PLANNER)
@require_POST
def undo_change(request: DepotRequest, pk: int) -> HttpResponse:
    get_object_or_404(Change, depot=request.depot, pk=pk)
    try:
        undo(request.depot, pk, request.who)
        messages.success(request, _("The change has been undone."))
    except Refused as problem:
        messages.error(request, _("Nothing was undone. %(cause)s") % {"cause": problem})
    return redirect("change", pk)
