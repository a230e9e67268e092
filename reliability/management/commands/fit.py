import json
import math
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import figure
from fleet.importing.arguments import add_reading_arguments, reading_options
from fleet.management.base import PlainCommand
from fleet.tables import Column, Table, deliver
from reliability.lifedata.sheet import FIELDS, open_sheet, read_lives
from reliability.lifedata.words import PARAMETERS, REFUSALS, choice_text, law_label
from reliability.methods.life.fit import LifeFit
from reliability.methods.life.fitting import REGULAR, LawChoice, choose, fit_laws
from reliability.methods.life.laws import LAWS


def _share(text: str) -> float:
    try:
        share = float(text)
    except ValueError:
        share = math.nan
    if not 0 < share < 1:
        raise ArgumentTypeError(_("expected a number between 0 and 1, such as 0.9"))
    return share


class Command(PlainCommand):
    help = _("Fit a life law to a sheet of lives")
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help=_("with the fields life, failed, entry and count"))
        parser.add_argument("--law", type=str.lower, choices=list(LAWS), help=_("the best one if left out"))
        parser.add_argument("--confidence", type=_share, default=0.9, metavar="0.9", help=_("of the bounds"))
        parser.add_argument(
            "--gamma",
            type=_share,
            default=0.9,
            metavar="0.9",
            help=_("the share that reaches the γ-percent life"),
        )
        parser.add_argument("--format", choices=["table", "json"], default="table")
        add_reading_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        source = open_sheet(options["file"], reading_options(options, FIELDS))
        lives, named = read_lives(source), options["law"]
        for note in source.notes:
            self.note(note)
        fits, refusals = fit_laws(lives, options["confidence"], [named] if named else REGULAR)
        choice = LawChoice(named, "named") if named else choose(fits, lives)
        if choice.law in refusals:
            raise Refused(REFUSALS[refusals[choice.law]])
        fit, ended = fits[choice.law], int(lives.ended_count)
        counts = {"ended": ended, "censored": int(lives.count.sum()) - ended}
        if options["format"] == "json":
            self.stdout.write(json.dumps(_result(fit, options["gamma"]) | counts, indent=2))
            return
        self.stdout.write(f"{law_label(fit.law)}. {choice_text(choice._asdict())}")
        summary = _("Lives ended: %(ended)d. Censored: %(censored)d. Log-likelihood: %(likelihood)s.")
        self.stdout.write(summary % (counts | {"likelihood": figure(fit.log_likelihood, 6)}), ending="\n\n")
        self.stdout.flush()
        deliver(_table(fit, options["gamma"]), "table", None, self.stdout, default="table")
        level = f"{figure(round(fit.confidence * 100, 6), 4)}%"
        self.stdout.write("\n" + _("Ranges are %(level)s bounds.") % {"level": level})


def _result(fit: LifeFit, gamma: float) -> dict[str, Any]:
    result = {
        key: getattr(fit, key) for key in ("law", "parameters", "bounds", "log_likelihood", "confidence")
    }
    return result | {
        "mean_life": fit.mean_life()._asdict(),
        "gamma": gamma,
        "gamma_life": fit.gamma_life(gamma)._asdict(),
    }


def _table(fit: LifeFit, gamma: float) -> Table:
    columns = [Column(key, key) for key in ("figure", "value", "lower", "upper")]
    rows = [(str(PARAMETERS[name]), value, *fit.bounds[name]) for name, value in fit.parameters.items()]
    rows.append((_("mean life"), *fit.mean_life()))
    rows.append(
        (_("%(gamma)s-percent life") % {"gamma": figure(round(gamma * 100, 6))}, *fit.gamma_life(gamma))
    )
    return Table("fit", columns, [dict(zip((c.key for c in columns), row, strict=True)) for row in rows])
