"""The trial: how long one would take, and what those so far have shown."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from depot.trial import running, words
from depot.trial.stored import RESULTS, Look, TrialResult
from depot.workshop.models import Trial
from fleet.access import DepotRequest, Role, requires
from fleet.charts import MUTED, Figure, band, chart, line
from fleet.errors import Refused
from fleet.models import Change
from fleet.records import changing
from reliability.history import to_day
from reliability.methods.trial import MONTH_DAYS
from reliability.results import published_run


class ShareForm(forms.Form):
    share = forms.TypedChoiceField(
        label=gettext_lazy("Vehicles on the plan"),
        choices=[(str(share), f"{share:.0%}") for share in (0.25, 0.5, 0.75)],
        coerce=float,
        initial="0.5",
    )


@requires(Role.VIEWER)
def trial_page(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    results = run.section(RESULTS) if run else {}
    trials = list(running.begun_trials(request.depot))
    shown = [_shown(request, trial, results.get(trial.pk)) for trial in trials]
    is_running = bool(trials) and trials[0].stopped_on is None
    context = {"trials": shown, "is_running": is_running} | ({} if is_running else _outlook(request))
    return render(request, "trial/trial.html", context)


@requires(Role.PLANNER)
@require_POST
def start_trial(request: DepotRequest) -> HttpResponse:
    form = ShareForm(request.POST)
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            running.start(batch, published_run(request), form.cleaned_data["share"] if form.is_valid() else 0)
        messages.success(request, _("The trial has started. Issue and close work as usual."))
    except Refused as problem:
        messages.error(request, problem.reason)
    return redirect("trial")


@requires(Role.PLANNER)
@require_POST
def stop_trial(request: DepotRequest) -> HttpResponse:
    try:
        with changing(request.depot, request.who, Change.Source.FORM) as batch:
            running.stop(batch)
        messages.success(request, _("The trial is stopped."))
    except Refused as problem:
        messages.error(request, problem.reason)
    return redirect("trial")


def _outlook(request: DepotRequest) -> dict[str, Any]:
    form = ShareForm(request.GET if "share" in request.GET else None)
    share = form.cleaned_data["share"] if form.is_valid() else 0.5
    try:
        design = running.design_of(request.depot, published_run(request), share)
    except Refused as problem:
        return {"form": form, "obstacle": problem.reason}
    return {
        "form": form,
        "share": str(share),
        "outlook": words.outlook_sentence(design),
        "durations": words.durations(design),
    }


def _shown(request: DepotRequest, trial: Trial, result: TrialResult | None) -> dict[str, Any]:
    if result is None:
        return {"record": trial}
    days = to_day(min(trial.stopped_on or request.depot.today, request.depot.today)) - to_day(
        trial.started_on
    )
    return {
        **result,
        "record": trial,
        "sentence": words.result_sentence(result["looks"][-1]),
        "chart": _chart(result["looks"]),
        "arms": [arm | {"label": words.ARMS[arm["arm"]]} for arm in result["arms"]],
        "months": days / MONTH_DAYS,
        "expected_time": words.duration(trial.expected_months),
        "expects_gain": (trial.expected_gain or 0) >= words.LEAST_GAIN,
        # In the first weeks, the counts depend on where in its cycle each vehicle happened to be.
        "strayed": days > 2 * MONTH_DAYS and any(map(words.has_strayed, result["arms"])),
    }


def _chart(looks: list[Look]) -> Figure | None:
    """From the first look whose bounds say anything."""
    points = [
        (look["date"], ratio - 1, lower - 1, upper - 1)
        for look in looks
        if (ratio := look["ratio"]) is not None
        and (lower := look["ratio_lower"]) is not None
        and (upper := look["ratio_upper"]) is not None
        and (upper <= words.WIDEST_RATIO or lower > 1)
    ]
    if len(points) < 2:
        return None
    days, changes, lowers, uppers = zip(*points, strict=True)
    data = [
        *band(days, lowers, uppers, _("Where the truth lies")),
        line(days, changes, _("On the plan")),
        line([days[0], days[-1]], [0, 0], _("On the regulation"), MUTED, dash="dot"),
    ]
    axis = {"tickformat": "+.0%", "range": [min(*lowers, 0) - 0.05, max(2 * uppers[-1], 0.5)]}
    return chart(data, _("Day"), _("Failures against the regulation"), yaxis=axis)
