"""What people set for themselves: language, password, and the depot they are working in."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.middleware.csrf import rotate_token
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from depot.accounts.demo_language import follow_language
from depot.accounts.depots import add_depot, may_add_depots
from depot.accounts.forms import DepotForm, LanguageForm, PasswordForm, refusals_on
from depot.accounts.models import Preference
from fleet.access import DepotRequest, Role, requires
from fleet.models import Depot


@requires(Role.VIEWER)
@sensitive_post_parameters()
def account(request: DepotRequest) -> HttpResponse:
    user = request.user
    chosen = {"language": Preference.objects.filter(user=user).values_list("language", flat=True).first()}
    language = LanguageForm(request.POST if "language" in request.POST else None, initial=chosen)
    password = PasswordForm(user, request.POST if "old_password" in request.POST else None)
    if language.is_valid():
        Preference.objects.update_or_create(user=user, defaults=language.cleaned_data)
        follow_language(request)
        return redirect("account")
    if password.is_valid():
        update_session_auth_hash(request, password.save())
        messages.success(request, _("Your password is changed. Other devices have been logged out."))
        return redirect("account")
    may_add = request.role is Role.ADMIN and may_add_depots(user)
    context = {"language_form": language, "password_form": password, "may_add_depots": may_add}
    return render(request, "accounts/account.html", context)


@requires(Role.VIEWER)
@require_POST
def switch_depot(request: DepotRequest, pk: int) -> HttpResponse:
    _enter(request, get_object_or_404(request.user.memberships, depot=pk).depot)
    return redirect("/")


@requires(Role.ADMIN)
def new_depot(request: DepotRequest) -> HttpResponse:
    if not may_add_depots(request.user):
        raise PermissionDenied
    form = DepotForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            _enter(request, add_depot(**form.cleaned_data, admin=request.user))
            return redirect("start")
    return render(request, "accounts/new_depot.html", {"form": form})


def _enter(request: DepotRequest, depot: Depot) -> None:
    request.session["depot"] = depot.pk
    Preference.objects.update_or_create(user=request.user, defaults={"depot": depot})
    # A form that is still open in another tab belongs to the last depot, and must not be stored in this one.
    rotate_token(request)
