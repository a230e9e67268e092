"""The page that makes two vehicles, or two equipment types, one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, FormerName
from fleet.records import VEHICLES, Kind, changing
from fleet.records.links import drop_link
from fleet.records.merging import MERGEABLE, merge

_NAMES = forms.TextInput({"list": "names", "autocomplete": "off"})


class MergeForm(forms.Form):
    source = forms.CharField(label=gettext_lazy("The one that goes"), widget=_NAMES)
    target = forms.CharField(label=gettext_lazy("The one that stays"), widget=_NAMES)


@requires(Role.PLANNER)
def merge_records(request: DepotRequest, kind: Kind) -> HttpResponse:
    if kind.name not in MERGEABLE:
        raise Http404
    former = FormerName.objects.filter(depot=request.depot, vehicle__isnull=kind is not VEHICLES)
    if (forgotten := request.POST.get("forget", "")).isdecimal():
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            for name in former.filter(pk=forgotten[:18]):
                drop_link(batch, name)
        return redirect("merge", kind)
    posted = request.POST if request.method == "POST" else None
    form = MergeForm(posted, initial={"source": request.GET.get("source")})
    if form.is_valid():
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                merge(batch, kind, **form.cleaned_data)
        except Refused as problem:
            form.add_error(None, problem.reason)
        else:
            messages.success(request, _("Merged: %(names)s.") % {"names": batch.change.label})
            return redirect("change", batch.change.pk)
    context: dict[str, Any] = {
        "kind": kind,
        "form": form,
        "names": [(getattr(record, kind.named_by), record) for record in kind.records(request.depot)],
        "former": former.select_related("vehicle", "equipment").order_by("code"),
    }
    return render(request, "records/merge.html", context)
