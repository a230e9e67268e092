from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.errors import Refused
from fleet.figures import percent
from fleet.models import Vehicle
from fleet.names import fold
from fleet.tables import Column
from reliability.analysis.downtime import Logged
from reliability.analysis.studies import StateCounts
from reliability.methods.arrays import Floats
from reliability.methods.availability.measures import YEAR_HOURS
from reliability.methods.availability.states import steady_state
from reliability.studies.facts import ENTER_DOWNTIME
from reliability.studies.inputs import POSITIVE_HOURS, ChoiceInput, Input, Range
from reliability.studies.study import Headline, Study

STATES = {
    "running": gettext_lazy("Running"),
    "waiting": gettext_lazy("Waiting for duty"),
    "critical": gettext_lazy("Critical"),
    "failed": gettext_lazy("Failed"),
    "repair": gettext_lazy("In repair"),
    "scheduled": gettext_lazy("Scheduled work"),
    "by_condition": gettext_lazy("Work by condition"),
}
RUNNING, WAITING, CRITICAL, FAILED, REPAIR, SCHEDULED, BY_CONDITION = range(len(STATES))
_STATE_OF_LOGGED = [WAITING, CRITICAL, SCHEDULED, BY_CONDITION, REPAIR, FAILED, REPAIR]
_STAYS = {
    FAILED: ("wait_hours", gettext_lazy("Mean wait for repair, hours")),
    REPAIR: ("repair_hours", gettext_lazy("Mean stay in repair, hours")),
    SCHEDULED: ("scheduled_hours", gettext_lazy("Mean stay in scheduled work, hours")),
    BY_CONDITION: ("by_condition_hours", gettext_lazy("Mean stay in work by condition, hours")),
}


def split_ready_time(counts: StateCounts, running_share: float) -> tuple[Floats, Floats]:
    """Hours and moves by `STATES`. No log tells running from waiting: a ready vehicle goes out once a day.

    It fails, or turns critical, while running; other work begins while it waits, and all work ends there.
    """
    to_state = np.eye(len(STATES))[_STATE_OF_LOGGED]
    logged = np.array(counts["moves"], float)
    on_line = logged[Logged.READY] * np.isin(
        range(len(Logged)), [Logged.CRITICAL, Logged.FAILED, Logged.FAILURE_REPAIR]
    )
    logged[Logged.READY] -= on_line
    hours, moves = np.array(counts["hours"]) @ to_state, to_state.T @ logged @ to_state
    ready = hours[WAITING]
    hours[[RUNNING, WAITING]] = ready * running_share, ready * (1 - running_share)
    moves[RUNNING] = on_line @ to_state
    moves[WAITING, RUNNING] = max(ready / 24, on_line.sum())
    moves[RUNNING, WAITING] = moves[WAITING, RUNNING] - on_line.sum()
    np.fill_diagonal(moves, 0)
    return hours, moves


class StatesStudy(Study):
    name = "states"
    title = gettext_lazy("States")
    description = gettext_lazy(
        "How vehicles' time divides among states, the rates between them, and the steady state."
    )
    columns = [
        Column("state", gettext_lazy("State")),
        Column("hours", gettext_lazy("Hours on record")),
        Column("share", gettext_lazy("Share of time")),
        Column("entries", gettext_lazy("Times entered")),
        Column("mean_stay_hours", gettext_lazy("Mean stay, hours")),
        Column("steady_share", gettext_lazy("Steady state")),
        *(Column(f"rate_to_{key}", format_lazy("→ {}", label)) for key, label in STATES.items()),
    ]
    words = {"state": STATES}

    def read(self) -> None:
        self.counts = self._read_subject()
        duty = self.assumed(
            "duty_hours",
            _("Hours on the line a day"),
            Range(0.5, 23.5),
            14,
            help=_("The logs do not tell running from waiting; this does."),
        )
        if not self.facts.has_downtime(self.counts):
            raise Refused(f"{_('No data.')} {ENTER_DOWNTIME}")
        self.hours, self.moves = split_ready_time(self.counts, duty / 24)
        self.rates = self.moves / np.where(self.hours > 0, self.hours, np.inf)[:, None]
        self._read_changes()

    def _read_subject(self) -> StateCounts:
        model = self.ask(ChoiceInput("model", _("Model"), "", choices=self.facts.model_choices))
        help = _("Leave empty for all of them.")
        number = self.ask(Input("vehicle", _("Vehicle number"), help=help, optional=True))
        self.subject = number or model
        if not number:
            return self.facts.model(model)
        vehicle = Vehicle.objects.filter(depot=self.depot, key=fold(number)).first()
        if counts := vehicle and self.run and self.run.result("states", vehicle.pk):
            return counts
        self.inputs[-1].error = _("The results hold no vehicle with this number.")
        return self.facts.model(model)

    def _read_changes(self) -> None:
        """A typed figure scales the rates that it governs."""
        if logged := self.rates[RUNNING, [FAILED, REPAIR]].sum() * 1000:
            label = _("Failures per 1,000 running hours")
            wanted = self.recorded("failures_per_1000_hours", label, Range(1e-6, 1e7), logged, optional=True)
            self.rates[RUNNING, [FAILED, REPAIR]] *= (wanted or logged) / logged
        for state, (key, stay) in _STAYS.items():
            if leaving := self.rates[state].sum():
                hours = self.recorded(key, str(stay), POSITIVE_HOURS, 1 / leaving, optional=True)
                self.rates[state] /= leaving * (hours or 1 / leaving)

    def solve(self) -> None:
        self.shares = self.hours / self.hours.sum()
        self.steady = steady_state(self.rates)
        self.ready = float(self.shares[:FAILED].sum())
        self.steady_ready = None if self.steady is None else float(self.steady[:FAILED].sum())
        self.vehicle_years = float(self.hours.sum() / YEAR_HOURS)

    def headlines(self) -> list[Headline]:
        return [
            Headline(_("Fit for service, on record"), percent(self.ready, 1)),
            Headline(_("Fit for service, steady state"), percent(self.steady_ready, 1)),
            Headline(_("Failed or in repair, on record"), percent(self.shares[FAILED:SCHEDULED].sum(), 1)),
            Headline(_("In preventive work, on record"), percent(self.shares[SCHEDULED:].sum(), 1)),
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        for state, key in enumerate(STATES):
            leaving = float(self.rates[state].sum())
            yield {
                "state": key,
                "hours": float(self.hours[state]),
                "share": float(self.shares[state]),
                "entries": round(self.moves[:, state].sum()),
                "mean_stay_hours": 1 / leaving if leaving else None,
                "steady_share": None if self.steady is None else float(self.steady[state]),
                **{f"rate_to_{to}": float(rate) for to, rate in zip(STATES, self.rates[state], strict=True)},
            }
