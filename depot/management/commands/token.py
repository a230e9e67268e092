from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from depot.accounts.tokens import issue_token, revoke_token
from fleet.access import Role
from fleet.errors import Refused
from fleet.management.base import DepotCommand


class Command(DepotCommand):
    help = _("Print a new API token, or revoke one")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("name", metavar="NAME", help=_("of the system that will use it"))
        action = parser.add_mutually_exclusive_group(required=True)
        action.add_argument("--role", choices=Role.values)
        action.add_argument("--revoke", action="store_true", help=_("revoke every token of that name"))
        parser.add_argument("--days", type=int, metavar="N", help=_("let it expire after so many days"))

    def handle(self, *args: Any, **options: Any) -> None:
        depot, name = self.depot(options), options["name"]
        if options["role"]:
            self.stdout.write(issue_token(depot, name, Role(options["role"]), self.who, options["days"]))
            return
        tokens = [token for token in depot.tokens.filter(revoked_at=None) if token.name == name.strip()]
        if not tokens:
            raise Refused(_("No token in force has this name."))
        for token in tokens:
            revoke_token(token, self.who)
        self.note(_("Tokens revoked: %(count)d") % {"count": len(tokens)})
