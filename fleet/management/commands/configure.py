import json
from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError
from django.db import transaction
from django.utils.translation import gettext as _

from fleet.configuration import configure, current_settings
from fleet.errors import Refused
from fleet.management.base import WRONG_CALL, DepotCommand
from fleet.models import Change, Depot
from fleet.starter import MADE_UP_NOTICE, add_starter_catalogue


class Command(DepotCommand):
    help = _("Set or show the depot's settings")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("values", nargs="*", metavar="KEY=VALUE", help=_("an empty value is the default"))
        parser.add_argument("--create", action="store_true", help=_("add the depot that --depot names"))
        parser.add_argument("--starter", action="store_true", help=_("add the 24 trolleybus equipment types"))
        parser.add_argument("--format", choices=["text", "json"], default="text")

    def handle(self, *args: Any, **options: Any) -> None:
        if any("=" not in pair for pair in options["values"]):
            raise CommandError(_("Write each setting as KEY=VALUE."), returncode=WRONG_CALL)
        values = {key.strip(): value for key, value in (pair.split("=", 1) for pair in options["values"])}
        with transaction.atomic():
            if options["create"]:
                _create(options["depot"])
            depot = self.depot(options, writing=bool(values or options["starter"]))
            configure(depot, values, self.who, Change.Source.COMMAND)
            if options["starter"]:
                add_starter_catalogue(depot, self.who, Change.Source.COMMAND)
                self.note(MADE_UP_NOTICE)
        settings = current_settings(depot)
        if options["format"] == "json":
            self.stdout.write(json.dumps(settings, default=str, ensure_ascii=False, indent=2))
        else:
            self.stdout.write("\n".join(f"{key}={_shown(v)}" for key, v in settings.items()))


def _shown(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else value


def _create(code: str | None) -> None:
    if not code:
        raise CommandError(_("--create needs --depot CODE."), returncode=WRONG_CALL)
    depot = Depot(code=code.lower(), name=code)
    try:
        depot.full_clean()
    except ValidationError as error:
        raise Refused(error.messages[0], "--depot") from None
    depot.save()
