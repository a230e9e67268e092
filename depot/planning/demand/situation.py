"""All that is settled before work is listed."""

from dataclasses import dataclass

from depot.planning.demand.due_dates import DueDates, Renewals
from depot.planning.intervals.choice import ChosenIntervals
from depot.planning.intervals.risks import NodeRisks, TypeRules, planned_vehicles
from depot.planning.packages.rounds import Regime
from depot.planning.stored import Commitments, Replacement
from depot.planning.workshop import Workshop
from reliability.analysis.outlook import Outlook
from reliability.analysis.types import TypeResult
from reliability.history import History
from reliability.methods.arrays import Flags


@dataclass(frozen=True)
class Situation:
    history: History
    types: list[TypeResult]
    outlook: Outlook
    workshop: Workshop
    commitments: Commitments
    rules: TypeRules
    risks: NodeRisks
    choice: ChosenIntervals
    replacements: list[Replacement]
    renewals: Renewals
    due: DueDates
    regime: Regime
    packages_kept: Flags  # for each row of `regime.dates`; the rest are habits that the policy replaced
    left_to_packages: Flags  # the nodes that need no inspection besides those packages
    by_calendar: Flags  # the vehicles that are held to the regulation, by the policy or by a trial

    @property
    def vehicles(self) -> Flags:
        return planned_vehicles(self.history, self.workshop.horizon_days)
