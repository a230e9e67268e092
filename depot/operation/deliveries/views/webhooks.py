"""The admin's pages. A new secret is shown in the answer to the POST, and nowhere else."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from depot.accounts.forms import refusals_on
from depot.operation.deliveries import webhooks as services
from depot.operation.deliveries.models import Event, Webhook
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.views.shortcuts import paged

DELIVERIES_SHOWN = 25


class WebhookForm(forms.Form):
    url = forms.CharField(label=gettext_lazy("Address"), widget=forms.URLInput({"placeholder": "https://"}))
    events = forms.MultipleChoiceField(
        label=gettext_lazy("Send a message when"),
        choices=Event.choices,
        initial=Event.values,
        widget=forms.CheckboxSelectMultiple,
    )

    def clean_events(self) -> list[str]:
        events = self.cleaned_data["events"]
        return [] if set(events) == set(Event.values) else events


@requires(Role.ADMIN)
@never_cache
def webhooks(request: DepotRequest) -> HttpResponse:
    form = WebhookForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            added = services.add_webhook(request.depot, **form.cleaned_data, who=request.who)
            return _page(request, added.pk, secret=added.secret)
    context = {"form": form, "webhooks": services.with_tallies(request.depot)}
    return render(request, "deliveries/webhooks.html", context)


@requires(Role.ADMIN)
@never_cache
def webhook(request: DepotRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return _page(request, pk)
    chosen = get_object_or_404(request.depot.webhooks, pk=pk)
    try:
        return _act(request, chosen)
    except Refused as problem:
        messages.error(request, problem.reason)
        return redirect("webhooks")


def _act(request: DepotRequest, chosen: Webhook) -> HttpResponse:
    match request.POST.get("action"):
        case "rotate":
            secret = services.rotate_secret(chosen, request.who, request.POST.get("version", ""))
            return _page(request, chosen.pk, secret=secret)
        case "remove":
            services.remove_webhook(chosen, request.who)
            messages.success(request, gettext("The webhook is removed."))
            return redirect("webhooks")
        case "test":
            services.send_test(chosen)
            messages.success(request, gettext("A test message is on its way."))
        case "resend":
            _say_queued(request, services.resend(services.undelivered(chosen)))
    return redirect("webhook", chosen.pk)


@requires(Role.ADMIN)
@require_POST
def resend(request: DepotRequest, pk: int, delivery: int) -> HttpResponse:
    chosen = get_object_or_404(request.depot.webhooks, pk=pk)
    _say_queued(request, services.resend(chosen.deliveries.filter(pk=delivery)))
    return redirect("webhook", pk)


def _say_queued(request: DepotRequest, count: int) -> None:
    messages.success(request, gettext("Messages to be sent again: %(count)d") % {"count": count})


def _page(request: DepotRequest, pk: int, **shown: Any) -> HttpResponse:
    chosen = get_object_or_404(services.with_tallies(request.depot), pk=pk)
    only_undelivered = "undelivered" in request.GET
    deliveries = services.undelivered(chosen) if only_undelivered else chosen.deliveries.all()
    context = {
        "webhook": chosen,
        "version": services.secret_version(chosen),
        "only_undelivered": only_undelivered,
        "page": paged(request, deliveries.order_by("-pk"), DELIVERIES_SHOWN),
    }
    return render(request, "deliveries/webhook.html", context | shown)
