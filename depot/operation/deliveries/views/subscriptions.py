"""What each person may subscribe to: the morning digest, and the plan as a calendar."""

from datetime import time

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.cache import get_conditional_response
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.http import require_safe

from depot.accounts.calendars import calendar_owner, issue_calendar_token, language_of, revoke_calendar_token
from depot.accounts.models import Membership
from depot.operation.deliveries.digests import mail_is_set_up, subscribe
from depot.operation.deliveries.models import Digest
from depot.workshop.ical import calendar_chunks
from depot.workshop.orders.limits import last_day
from fleet.access import DepotRequest, Role, public, requires
from reliability.results import latest_run


class DigestForm(forms.Form):
    address = forms.EmailField(label=gettext_lazy("Mail address"), max_length=254)
    at = forms.TimeField(
        label=gettext_lazy("Every day at"),
        initial=time(5),
        widget=forms.TimeInput({"type": "time"}, "%H:%M"),
        help_text=gettext_lazy("By the depot's clock."),
    )


@requires(Role.VIEWER)
@never_cache
def subscriptions(request: DepotRequest) -> HttpResponse:
    membership = request.user.memberships.get(depot=request.depot)
    digests, action = Digest.objects.filter(membership=membership), request.POST.get("action")
    form = DigestForm(
        request.POST if action == "subscribe" else None, initial=dict(digests.values().first() or {})
    )
    context: dict[str, object] = {
        "form": form,
        "digest": digests.first(),
        "membership": membership,
        "mail": mail_is_set_up(),
    }
    if action:
        Membership.objects.filter(pk=membership.pk).update(browser_language=translation.get_language())
    match action:
        case "subscribe" if form.is_valid():
            subscribe(membership, **form.cleaned_data)
        case "send":
            digests.update(due_at=timezone.now())
            messages.success(request, gettext("A digest is on its way."))
        case "unsubscribe":
            digests.delete()
        case "revoke":
            revoke_calendar_token(membership, request.who)
        case "calendar":
            # In the query, which no log of ours holds.
            path = f"{reverse('calendar-feed')}?token={issue_calendar_token(membership, request.who)}"
            context["secret"] = request.build_absolute_uri(path)
    if action and not form.errors and "secret" not in context:
        return redirect("subscriptions")
    return render(request, "deliveries/subscriptions.html", context)


@public
@require_safe
@cache_control(private=True, no_cache=True)
def calendar_feed(request: HttpRequest) -> HttpResponse:
    membership = calendar_owner(request.GET.get("token", ""))
    if membership is None:
        return _plain(404, gettext("This calendar address is not known, or has been revoked."))
    depot, language = membership.depot, language_of(membership)
    run = latest_run(depot)
    if run is None:
        return _plain(503, gettext("There is no plan yet."))
    # Calendars ask again and again, and a large depot's takes seconds to write.
    version = f'W/"{run.pk}.{depot.revision}.{depot.today}.{language}"'
    if unchanged := get_conditional_response(request, etag=version):
        return unchanged
    with translation.override(language), timezone.override(depot.zone):
        chunks = calendar_chunks(depot, run, last_day(depot))
        return HttpResponse(chunks, content_type="text/calendar; charset=utf-8", headers={"ETag": version})


def _plain(status: int, text: str) -> HttpResponse:
    return HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
