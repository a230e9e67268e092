from datetime import timedelta
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.contrib.auth import views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from depot.accounts.demo_language import follow_language
from depot.accounts.forms import LoginForm
from depot.accounts.models import Membership, Preference
from fleet.access import Role


class LoginView(views.LoginView):
    template_name = "accounts/login.html"
    form_class = LoginForm

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        # Copied into the session, so that a switch on another device does not move this one.
        last = Preference.objects.filter(user=form.get_user()).values_list("depot", flat=True).first()
        self.request.session["depot"] = last
        follow_language(self.request)
        return response

    def get_default_redirect_url(self) -> str:
        roles = Membership.objects.filter(user=self.request.user.pk).values_list("role", flat=True)
        return reverse("jobs") if set(roles) == {Role.MECHANIC} else super().get_default_redirect_url()


def locked_out(request: HttpRequest, response: HttpResponse, credentials: Any) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME // timedelta(minutes=1)
    page = render(request, "accounts/locked_out.html", {"minutes": minutes}, status=429)
    page["Retry-After"] = minutes * 60
    return page


def client_address(request: HttpRequest) -> str | None:
    """Behind the proxy, only the entry that it appended can be believed."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.DEPOT_HTTPS else ""
    try:
        return str(ip_address(forwarded.rpartition(",")[2].strip())).partition("%")[0]
    except ValueError:
        return request.META.get("REMOTE_ADDR") or None
