from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.utils.translation import gettext_lazy as _

from depot.accounts.tokens import LONGEST_NAME, MOST_DAYS
from fleet.access import Role
from fleet.errors import Refused


@contextmanager
def refusals_on(form: forms.Form) -> Iterator[None]:
    try:
        yield
    except Refused as problem:
        form.add_error(problem.field if problem.field in form.fields else None, problem.reason)


def _role_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(label=_("Role"), choices=Role.choices, coerce=Role, initial=Role.DISPATCHER)


class LoginForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("The login or the password is wrong. An admin of your depot can reset a password.")
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = _("Login")


class PersonForm(forms.Form):
    username = forms.CharField(
        label=_("Login"), max_length=150, widget=forms.TextInput({"autocomplete": "off"})
    )
    role = _role_field()


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name of the system"), max_length=LONGEST_NAME, help_text=_("The change record shows it.")
    )
    role = _role_field()
    days = forms.IntegerField(
        label=_("Expires after, days"),
        required=False,
        min_value=1,
        max_value=MOST_DAYS,
        help_text=_("Empty: never."),
    )


class LanguageForm(forms.Form):
    language = forms.ChoiceField(
        label=_("Show the pages in"),
        required=False,
        choices=[("", _("As in the browser")), *settings.LANGUAGES],
    )


class PasswordForm(PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["old_password"].widget.attrs["autofocus"]
        self.fields["new_password1"].help_text = _("At least 10 characters, and not a common password.")
        self.fields["new_password2"].help_text = ""


class DepotForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    code = forms.CharField(label=_("Code"), max_length=40, help_text=_("For commands, for example north."))
