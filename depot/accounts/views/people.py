"""The admin's page. A new secret is shown in the answer to the POST, so that it is never stored."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from depot.accounts import people as services
from depot.accounts.calendars import revoke_calendar_token
from depot.accounts.forms import PersonForm, TokenForm, refusals_on
from depot.accounts.models import Membership
from depot.accounts.tokens import issue_token, revoke_token
from depot.accounts.usage import last_used
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.views.shortcuts import paged

CHANGES_SHOWN = 10


@requires(Role.ADMIN)
@never_cache
def people(request: DepotRequest) -> HttpResponse:
    person = PersonForm(request.POST if "username" in request.POST else None)
    token = TokenForm(request.POST if "name" in request.POST else None, auto_id="token_%s")
    if person.is_valid():
        with refusals_on(person):
            user, password = services.add_person(
                request.depot, **person.cleaned_data, who=request.who, admin=request.user
            )
            return _page(request, login=user.username, password=password)
    if token.is_valid():
        with refusals_on(token):
            secret = issue_token(request.depot, **token.cleaned_data, who=request.who)
            return _page(request, token_name=token.cleaned_data["name"], secret=secret)
    return _page(request, person_form=person, token_form=token)


@requires(Role.ADMIN)
@require_POST
@never_cache
def change_person(request: DepotRequest, pk: int) -> HttpResponse:
    membership = get_object_or_404(request.depot.memberships, pk=pk)
    action, name = request.POST.get("action"), membership.user.username
    try:
        if action == "password":
            password = services.reset_password(membership, request.who, request.user)
            return _page(request, login=name, password=password)
        if action == "remove":
            services.remove_person(membership, request.who)
            messages.success(request, _("%(name)s no longer has access to this depot.") % {"name": name})
        elif action == "calendar":
            revoke_calendar_token(membership, request.who)
        else:
            _set_role(request, membership)
    except Refused as problem:
        messages.error(request, problem.reason)
        return redirect("people")
    return redirect("/" if membership.user == request.user else "people")


def _set_role(request: DepotRequest, membership: Membership) -> None:
    if request.POST.get("role") not in Role.values:
        raise Refused(_("Choose a role."))
    role = Role(request.POST["role"])
    services.set_role(membership, role, request.who, request.POST.get("was"))
    facts = {"name": membership.user.username, "role": role.label}
    messages.success(request, _("%(name)s now has the role “%(role)s”.") % facts)


@requires(Role.ADMIN)
@require_POST
def revoke(request: DepotRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.depot.tokens, pk=pk)
    revoke_token(token, request.who)
    messages.success(request, _("The token “%(name)s” no longer works.") % {"name": token.name})
    return redirect("people")


def _page(request: DepotRequest, **shown: Any) -> HttpResponse:
    depot = request.depot
    context = {
        "memberships": depot.memberships.select_related("user").order_by("user__username"),
        "out_of_reach": services.out_of_reach(request.user),
        "roles": Role.choices,
        "tokens": [
            (token, last_used(token)) for token in depot.tokens.filter(revoked_at=None).order_by("pk")
        ],
        "page": paged(request, depot.access_changes.order_by("-pk"), CHANGES_SHOWN),
        "person_form": PersonForm(),
        "token_form": TokenForm(auto_id="token_%s"),
    }
    return render(request, "accounts/people.html", context | shown)
