"""The demo's names follow the language of whoever looks after it."""

from contextlib import suppress

from django.http import HttpRequest
from django.utils.translation import get_language_from_request

from depot.accounts.models import Membership, Preference
from fleet.access import Role
from fleet.errors import Refused


def follow_language(request: HttpRequest) -> None:
    for own in Membership.objects.filter(user=request.user.pk, depot__simulated=True, role=Role.ADMIN):
        # The simulator is slow to load, and a real depot never needs it.
        from depot.simulation.language import translate_names

        chosen = Preference.objects.filter(user=own.user_id).values_list("language", flat=True).first()
        # A name that the visitor has already given to something else must not stop the login.
        with suppress(Refused):
            translate_names(own.depot, chosen or get_language_from_request(request))
