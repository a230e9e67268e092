from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from depot.workshop import orders
from depot.workshop.defects import holds_vehicle, open_defects
from depot.workshop.models import WorkOrder
from depot.workshop.repeats import defects_of
from depot.workshop.views.closing_form import ClosingForm
from depot.workshop.views.visits import find_order
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change
from fleet.records import changing
from fleet.views.doubts import Doubts, Unanswered
from fleet.views.shortcuts import go_back


@requires(Role.MECHANIC)
def close_order(request: DepotRequest, pk: int) -> HttpResponse:
    order = find_order(request, pk)
    if request.method != "POST" and order.status != WorkOrder.Status.RELEASED:
        return redirect("work-order", pk)
    form = ClosingForm(request.depot, order, request.POST.copy() if request.method == "POST" else None)
    doubts = Doubts(request.POST)
    if form.is_valid():
        closing = form.closing()
        try:
            with changing(request.depot, request.who, Change.Source.FORM) as batch:
                orders.close(batch, pk, form.cleaned_data["revision"], closing)
                doubts.ask(batch)
        except Unanswered:
            pass
        except orders.Conflict as conflict:
            # What was typed stays on the page, beside the order as it is now.
            form.refuse(conflict)
            order = find_order(request, pk)
            form.data["revision"] = order.revision  # type: ignore[index]
        except Refused as problem:
            form.refuse(problem)
        else:
            _report(request, order, closing, len(form.lines))
            return go_back(request, reverse("work-order", args=[pk]))
    context = {"order": order, "form": form, "doubts": doubts, "defects": defects_of(order)}
    return render(request, "workshop/orders/close.html", context)


def _report(request: DepotRequest, order: WorkOrder, closing: orders.Closing, planned: int) -> None:
    values = {
        "vehicle": order.vehicle,
        "jobs": len(closing.jobs or ()),
        "faults": len(closing.findings),
        "readings": len(closing.readings),
    }
    text = _("Order closed for %(vehicle)s. Jobs done: %(jobs)d, faults: %(faults)d, readings: %(readings)d.")
    messages.success(request, text % values)
    if left := planned - len(closing.jobs or ()):
        text = ngettext(
            "%(count)d job was not done and stays due.", "%(count)d jobs were not done and stay due.", left
        )
        messages.warning(request, text % {"count": left})
    if logged := order.jobs.filter(logged_service_id__isnull=False).count():
        text = ngettext(
            "%(count)d job was in the log already, and was not written twice.",
            "%(count)d jobs were in the log already, and were not written twice.",
            logged,
        )
        messages.info(request, text % {"count": logged})
    if any(map(holds_vehicle, open_defects(request.depot, order.vehicle_id))):
        messages.warning(request, _("The vehicle is still held for a repair. See Today."))
