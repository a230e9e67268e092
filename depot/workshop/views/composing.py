"""A planner's own work order, changes to an order's jobs, and reopening."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from depot.workshop import orders
from depot.workshop.models import WorkOrder
from depot.workshop.orders.versions import MOST_NOTE_CHARACTERS
from depot.workshop.setup import workshop_of
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Depot, EquipmentType, Package, Service
from fleet.names import fold
from fleet.records import Batch, changing
from fleet.records.kinds import YEAR_MINUTES
from fleet.views.shortcuts import whole_number


class JobForm(forms.Form):
    equipment = forms.ChoiceField(label=gettext_lazy("Equipment"), required=False)
    position = forms.IntegerField(label=gettext_lazy("Position"), required=False, min_value=1)
    action = forms.ChoiceField(label=gettext_lazy("Work"), choices=Service.Action.choices)
    minutes = forms.FloatField(
        label=gettext_lazy("Minutes"),
        required=False,
        min_value=1,
        max_value=YEAR_MINUTES,
        widget=forms.NumberInput({"placeholder": gettext_lazy("As usual")}),
    )
    package = forms.ChoiceField(label=gettext_lazy("Or a whole package"), required=False)
    note = forms.CharField(label=gettext_lazy("Why"), required=False, max_length=MOST_NOTE_CHARACTERS)

    def __init__(self, depot: Depot, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, table in (("equipment", EquipmentType.objects), ("package", Package.objects)):
            named = sorted((fold(str(each)), each.code, str(each)) for each in table.filter(depot=depot))
            choices = [("", "—"), *((code, label) for _key, code, label in named)]
            self.fields[name] = forms.ChoiceField(
                label=self.fields[name].label, choices=choices, required=False
            )
        if not named:
            del self.fields["package"]

    def job(self) -> orders.NewJob:
        return orders.NewJob(
            **{name: v for name, v in self.cleaned_data.items() if name in JobForm.base_fields}
        )


class OrderForm(JobForm):
    vehicle = forms.CharField(label=gettext_lazy("Vehicle"))
    date = forms.DateField(label=gettext_lazy("Day"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    field_order = ["vehicle", "date"]

    def __init__(self, depot: Depot, *args: Any, **kwargs: Any) -> None:
        super().__init__(depot, *args, **kwargs)
        if codes := [(shift.code, shift.code) for shift in workshop_of(depot).shifts]:
            self.fields["shift"] = forms.ChoiceField(label=_("Shift"), choices=codes, required=False)
            self.order_fields([*self.field_order, "shift"])


@requires(Role.PLANNER)
def new_order(request: DepotRequest) -> HttpResponse:
    initial = {"vehicle": request.GET.get("vehicle"), "date": request.depot.today}
    form = OrderForm(request.depot, request.POST if request.method == "POST" else None, initial=initial)
    over_limit = False
    if form.is_valid():
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                vehicle_id = batch.lookup.ids("vehicles").get(fold(form.cleaned_data["vehicle"]))
                if vehicle_id is None:
                    raise Refused(_("No such vehicle in this depot."), "vehicle")
                day, despite_limits = form.cleaned_data["date"], "despite_limits" in request.POST
                shift = form.cleaned_data.get("shift")
                order = orders.create(batch, vehicle_id, day, [form.job()], despite_limits, shift=shift)
        except Refused as problem:
            field, over_limit = problem.field.rpartition(".")[2], isinstance(problem, orders.OverLimit)
            form.add_error(field if field in form.fields else None, problem.reason)
        else:
            messages.success(request, _("Issued to the workshop."))
            return redirect("work-order", order.pk)
    return render(request, "workshop/orders/new.html", {"form": form, "over_limit": over_limit})


@requires(Role.PLANNER)
@require_POST
def change_jobs(request: DepotRequest, pk: int) -> HttpResponse:
    get_object_or_404(WorkOrder, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            notice = _change_jobs(batch, pk, request.POST)
    except Refused as problem:
        messages.error(request, problem.reason)
    else:
        messages.success(request, notice)
    return redirect("work-order", pk)


def _change_jobs(batch: Batch, pk: int, posted: Any) -> str:
    revision = whole_number(posted.get("revision", ""))
    if "remove" in posted:
        orders.remove_job(batch, pk, revision, whole_number(posted["remove"]))
        return _("The job is off this order. Work that is due stays due.")
    if "equipment" not in posted:
        orders.add_offered(batch, pk, revision, posted.getlist("offered"))
    elif (form := JobForm(batch.depot, posted)).is_valid():
        orders.add_jobs(batch, pk, revision, [form.job()])
    else:
        raise Refused(" ".join(f"{field.label}: {field.errors[0]}" for field in form if field.errors))
    return _("Added to the order.")


@requires(Role.PLANNER)
@require_POST
def reopen_order(request: DepotRequest, pk: int) -> HttpResponse:
    get_object_or_404(WorkOrder, depot=request.depot, pk=pk)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            orders.reopen(batch, pk, whole_number(request.POST.get("revision", "")))
    except Refused as problem:
        messages.error(request, problem.reason)
    else:
        messages.success(request, _("Reopened. What the closing wrote has been taken back."))
    return redirect("work-order", pk)
