"""Starting and stopping a trial."""

import secrets
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from depot.trial.design import Design
from depot.trial.stored import CANDIDATES
from depot.workshop.models import Trial, TrialVehicle
from fleet.errors import Refused
from fleet.figures import day
from fleet.models import Depot, Vehicle
from fleet.records import Batch
from reliability.models import Run

KIND = "trials"
SHARES, SEEDS = (0.1, 0.9), 2**32


def begun_trials(depot: Depot) -> QuerySet[Trial]:
    """Newest first."""
    return Trial.objects.filter(depot=depot, started_on__lte=depot.today).order_by("-started_on", "-pk")


def plan_arm(depot: Depot) -> frozenset[int] | None:
    """The keys of its vehicles; None on a day with no trial."""
    trial = begun_trials(depot).exclude(stopped_on__lte=depot.today).first()
    if trial is None:
        return None
    return frozenset(trial.members.filter(on_plan=True).values_list("vehicle", flat=True))


def design_of(depot: Depot, run: Run | None, share: float) -> Design:
    """Raises `Refused` where no such trial could start today."""
    if not SHARES[0] <= share <= SHARES[1]:
        raise Refused(_("Give the plan between a tenth and nine tenths of the vehicles."), "share")
    if other := Trial.objects.filter(depot=depot).exclude(stopped_on__lte=depot.today).last():
        if other.stopped_on:
            raise Refused(
                _("Another trial lasts until %(day)s. Start after it.") % {"day": day(other.stopped_on)}
            )
        raise Refused(
            _("A trial has been running since %(day)s. Stop it first.") % {"day": day(other.started_on)}
        )
    if not (run and run.as_of == depot.today and (candidates := run.result(CANDIDATES))):
        raise Refused(_("The plan is being recomputed. Try again in a moment."))
    design = Design(candidates, share)
    if not candidates["id"] or design.sets.max() < 1:
        raise Refused(_("Too few vehicles are in service: a trial needs at least two in each group."))
    return design


def start(batch: Batch, run: Run | None, share: float, seed: int | None = None) -> Trial:
    """The vehicles are paired by what that run knew of them."""
    depot, seed = batch.depot, secrets.randbelow(SEEDS) if seed is None else seed
    if not 0 <= seed < SEEDS:
        raise Refused(_("Give a whole number from 0 to %(most)d.") % {"most": SEEDS - 1}, "seed")
    design = design_of(depot, run, share)
    ids, gain = design.candidates["id"], design.candidates["gain"]
    if not set(ids) <= set(Vehicle.objects.filter(depot=depot).values_list("pk", flat=True)):
        raise Refused(_("The plan is being recomputed. Try again in a moment."))
    trial = Trial.objects.create(
        depot=depot,
        started_on=depot.today,
        share=share,
        seed=seed,
        expected_gain=gain,
        expected_months=design.months(gain or 0),
    )
    TrialVehicle.objects.bulk_create(
        TrialVehicle(trial=trial, vehicle_id=pk, matched_set=matched_set, on_plan=on_plan)
        for pk, matched_set, on_plan in zip(
            ids, design.sets.tolist(), design.draw(seed).tolist(), strict=True
        )
    )
    batch.record(KIND, trial.pk, None, _state(trial))
    return trial


def stop(batch: Batch) -> Trial:
    """Today is no longer part of it."""
    if not (trial := Trial.objects.filter(depot=batch.depot, stopped_on=None).first()):
        raise Refused(_("No trial is running."))
    if batch.depot.today < trial.started_on:
        message = _("The trial began on %(day)s, after the day of the analysis. Move that day first.")
        raise Refused(message % {"day": day(trial.started_on)})
    before, trial.stopped_on = _state(trial), batch.depot.today
    trial.save()
    batch.record(KIND, trial.pk, before, _state(trial))
    return trial


def _state(trial: Trial) -> dict[str, Any]:
    return {name: getattr(trial, name) for name in ("started_on", "stopped_on", "share", "seed")}
