from collections.abc import Callable
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation
from django_htmx.http import HttpResponseClientRefresh

from depot.accounts.models import Membership
from fleet.access import Role


class AccessMiddleware:
    """Enforces `fleet.access.requires`, and gives the request its depot, role, time zone and language."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        try:
            return self.get_response(request)
        finally:
            timezone.deactivate()

    def process_view(self, request: Any, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if not hasattr(view, "required_roles"):
            raise PermissionDenied
        if view.required_roles is None:
            return None
        if not _enter_depot(request):
            # A redirect would put the login page into a part of the old one.
            return HttpResponseClientRefresh() if request.htmx else redirect_to_login(request.get_full_path())
        to_read, to_change = view.required_roles
        if not request.role.includes(to_read if request.method in ("GET", "HEAD") else to_change):
            raise PermissionDenied
        return None


def _enter_depot(request: Any) -> bool:
    if not request.user.is_authenticated:
        return False
    memberships = Membership.objects.filter(user=request.user).select_related("depot", "user__preference")
    request.memberships = list(memberships.order_by("pk"))
    if not request.memberships:
        return False
    chosen = request.session.get("depot")
    membership = next((m for m in request.memberships if m.depot_id == chosen), request.memberships[0])
    request.depot, request.role = membership.depot, Role(membership.role)
    request.who = request.user.get_username()
    timezone.activate(request.depot.zone)
    preference = getattr(membership.user, "preference", None)
    if preference and preference.language:
        translation.activate(preference.language)
        request.LANGUAGE_CODE = preference.language
    return True
