import json
from argparse import ArgumentParser, ArgumentTypeError
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import day
from fleet.management.base import DepotCommand
from fleet.tables import deliver
from reliability.accuracy import TOO_SHORT, score_table, verdict_text
from reliability.analysis.forecast.backtest import score_origin, summary
from reliability.analysis.forecast.origins import origins
from reliability.history import to_date
from reliability.history.loading import load_history


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(_("Not a date. Write it like 2025-03-31.")) from None


class Command(DepotCommand):
    help = _("Score past forecasts against what happened")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--from",
            dest="since",
            type=_date,
            metavar="DATE",
            help=_("forecast from the first of each month on or after this date"),
        )
        parser.add_argument("--format", choices=["table", "json"], default="table")

    def handle(self, *args: Any, **options: Any) -> None:
        history, scored = load_history(self.depot(options)), []
        for origin in origins(history, options["since"]):
            self.note(_("Forecasting from %(day)s") % {"day": day(to_date(origin))})
            scored.append(score_origin(history, origin))
        result = summary(scored)
        if result is None:
            raise Refused(TOO_SHORT, "--from" if options["since"] and origins(history) else "")
        if options["format"] == "json":
            self.stdout.write(json.dumps(result, indent=2, allow_nan=False))
        else:
            self.stdout.write(f"{verdict_text(result)}\n\n")
            self.stdout.flush()
            deliver(score_table(result), "table", None, self.stdout, default="table")
