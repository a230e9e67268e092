from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from depot.accounts import people
from fleet.access import Role
from fleet.errors import Refused
from fleet.management.base import WRONG_CALL, DepotCommand
from fleet.models import Depot


class Command(DepotCommand):
    help = _("Add a person, set their role or reset their password")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("name", metavar="NAME", nargs="?", help=_("without it, the people are listed"))
        parser.add_argument("--role", choices=Role.values, help=_("add the person, or change their role"))
        parser.add_argument(
            "--reset-password", action="store_true", help=_("print a new one, and end a lockout")
        )
        parser.add_argument("--remove", action="store_true", help=_("take away their access to the depot"))

    def handle(self, *args: Any, **options: Any) -> None:
        name, role, reset, remove = (options[key] for key in ("name", "role", "reset_password", "remove"))
        if (name is not None) != bool(role or reset or remove) or (remove and (role or reset)):
            message = _("Give NAME with --role, --reset-password or --remove.")
            raise CommandError(message, returncode=WRONG_CALL)
        depot = self.depot(options)
        if name is None:
            for membership in depot.memberships.select_related("user").order_by("user__username"):
                self.stdout.write(f"{membership.user.username}\t{membership.role}")
        elif password := self._change(depot, name, role and Role(role), reset=reset, remove=remove):
            self.stdout.write(password)

    def _change(self, depot: Depot, name: str, role: Role | None, *, reset: bool, remove: bool) -> str:
        """Returns the new password, if there is one."""
        user = people.find_user(name)
        membership = depot.memberships.filter(user=user).first()
        if membership is None:
            if role is None:
                raise Refused(
                    _("Nobody of this name works in the depot “%(depot)s”.") % {"depot": depot.code}
                )
            if user:
                self.note(_("This login exists already. It gets a new password, for all its depots."))
            return people.add_person(depot, name, role, self.who)[1]
        if remove:
            people.remove_person(membership, self.who)
        elif role:
            people.set_role(membership, role, self.who)
        return people.reset_password(membership, self.who) if reset else ""
