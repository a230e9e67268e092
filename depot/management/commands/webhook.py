from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.db import transaction
from django.utils.translation import gettext as _

from depot.operation.deliveries.addresses import checked_url
from depot.operation.deliveries.models import Event, Webhook
from depot.operation.deliveries.webhooks import add_webhook, remove_webhook, with_tallies
from fleet.errors import Refused
from fleet.management.base import WRONG_CALL, DepotCommand
from fleet.models import Depot


class Command(DepotCommand):
    help = _("Add, list or remove the addresses that are sent events")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("action", choices=["add", "list", "remove"])
        parser.add_argument("url", nargs="?", metavar="URL", help=_("to remove one, its number will do"))
        parser.add_argument(
            "--event",
            action="append",
            default=[],
            choices=Event.values,
            help=_("send only these; may be repeated"),
        )

    def handle(self, *args: Any, **options: Any) -> None:
        action, url = options["action"], options["url"]
        if (action == "list") != (url is None) or (options["event"] and action != "add"):
            usage = "depot webhook add URL [--event TYPE] | list | remove URL"
            raise CommandError(_("Usage: %(usage)s") % {"usage": usage}, returncode=WRONG_CALL)
        depot = self.depot(options)
        if action == "add":
            self._add(depot, url, options["event"])
        elif action == "remove":
            remove_webhook(_find(depot, url), self.who)
        else:
            self._list(depot)

    @transaction.atomic
    def _add(self, depot: Depot, url: str, events: list[str]) -> None:
        self.stdout.write(add_webhook(depot, url, self.who, events, loopback_allowed=True).secret)
        # A webhook whose secret nobody received is taken back.
        self.stdout.flush()

    def _list(self, depot: Depot) -> None:
        webhooks: Any = with_tallies(depot)
        for each in webhooks:
            tally = _("waiting: %(waiting)d, given up: %(given_up)d") % vars(each)
            self.stdout.write("\t".join([str(each.pk), each.url, ",".join(each.events) or "*", tally]))


def _find(depot: Depot, name: str) -> Webhook:
    wanted = name if name.isdecimal() else checked_url(name, loopback_allowed=True)
    for webhook in depot.webhooks.all():
        if wanted in (str(webhook.pk), webhook.url):
            return webhook
    raise Refused(_("No such webhook. `depot webhook list` shows them."))
