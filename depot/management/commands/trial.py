from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from depot.operation.recompute import current_run
from depot.trial import running, words
from depot.trial.stored import RESULTS
from fleet.figures import day
from fleet.management.base import WRONG_CALL, DepotCommand
from fleet.models import Change, Depot
from fleet.records import changing


class Command(DepotCommand):
    help = _("Start or stop a trial of the plan against the regulation")

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("action", choices=["start", "stop"])
        parser.add_argument(
            "--share", type=float, help=_("of the vehicles that get the plan; half by default")
        )
        parser.add_argument("--seed", type=int, metavar="N", help=_("makes the draw repeatable"))
        parser.add_argument("--dry-run", action="store_true", help=_("only say how long it would take"))

    def handle(self, *args: Any, **options: Any) -> None:
        share, seed, dry_run = options["share"], options["seed"], options["dry_run"]
        if options["action"] == "stop" and (dry_run or (share, seed) != (None, None)):
            usage = "depot trial start [--share S] [--seed N] [--dry-run] | stop"
            raise CommandError(_("Usage: %(usage)s") % {"usage": usage}, returncode=WRONG_CALL)
        depot = self.depot(options, writing=not dry_run)
        if options["action"] == "start":
            self._start(depot, 0.5 if share is None else share, seed, dry_run)
        else:
            self._stop(depot)

    def _start(self, depot: Depot, share: float, seed: int | None, dry_run: bool) -> None:
        run = current_run(depot)
        design = running.design_of(depot, run, share)
        self.stdout.write(words.outlook_sentence(design))
        for gain, time in words.durations(design):
            self.stdout.write(_("To show %(gain)s fewer failures: %(time)s.") % {"gain": gain, "time": time})
        if dry_run:
            return
        with changing(depot, self.who, Change.Source.COMMAND) as batch:
            trial = running.start(batch, run, share, seed)
        self.stdout.write(_("The trial starts on %(day)s.") % {"day": day(trial.started_on)})
        for arm, label in words.ARMS.items():
            members = trial.members.filter(on_plan=arm == "plan").order_by("vehicle__key")
            self.stdout.write(f"{label}: {', '.join(members.values_list('vehicle__number', flat=True))}")

    def _stop(self, depot: Depot) -> None:
        with changing(depot, self.who, Change.Source.COMMAND) as batch:
            trial = running.stop(batch)
        self.stdout.write(_("The trial is stopped."))
        self.stdout.write(words.result_sentence(current_run(depot).result(RESULTS, trial.pk)["looks"][-1]))
