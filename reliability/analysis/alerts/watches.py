"""The codes to act on: what was learnt, as planners have overruled it."""

from collections.abc import Sequence
from typing import NamedTuple

from reliability.analysis.alerts.learning import Finding, Pair, Verdict
from reliability.methods.alerts.episodes import WINDOW_DAYS

CHECK = "check"
# For a code that a planner vouches for, where neither they nor the records give a lead time.
USUAL_WINDOW_DAYS = 7.0
# A check is due this long before the failures begin, since it may come at any hour of its day.
MARGIN_DAYS = 1.0


class Rule(NamedTuple):
    code: str
    equipment_id: int | None
    verdict: str  # foretells, check or noise
    lead_days: float | None = None
    id: int = 0


class Watch(NamedTuple):
    code: str
    equipment_id: int
    ruled: str  # the planner's verdict; empty where the records decide
    window_days: float  # a warning lapses this long after its code was last seen
    check_days: float  # from an episode's start to when its check is due
    chance: float  # of a failure, as an episode starts
    episodes_per_day: float  # on an average vehicle
    finding: Finding | None = None

    @property
    def caught_share(self) -> float:
        """Of the type's failures on record, those that the code foretold early enough for a check."""
        if not self.finding or self.finding.verdict != Verdict.FORETELLS:
            return 0
        evidence = self.finding.evidence
        in_time = sum(lead >= MARGIN_DAYS for lead in evidence.leads) / (len(evidence.leads) + 1)
        return in_time * evidence.failures_foretold / (evidence.failures + 1) * (1 - 1 / evidence.ratio)


def rule_for(rules: Sequence[Rule], code: str, equipment_id: int) -> Rule | None:
    """One that names the type stands above one for every type."""
    own = [rule for rule in rules if rule.code == code and rule.equipment_id in (equipment_id, None)]
    return max(own, key=lambda rule: rule.equipment_id is not None, default=None)


def ruled_pairs(rules: Sequence[Rule]) -> list[Pair]:
    return [(rule.code, rule.equipment_id) for rule in rules if rule.equipment_id]


def watches_of(findings: Sequence[Finding], rules: Sequence[Rule] = ()) -> list[Watch]:
    found = {(finding.code, finding.equipment_id): finding for finding in findings}
    learnt = [pair for pair, finding in found.items() if finding.verdict == Verdict.FORETELLS]
    watches = []
    for pair in dict.fromkeys(learnt + ruled_pairs(rules)):
        rule = rule_for(rules, *pair)
        if not rule or rule.verdict != Verdict.NOISE:
            watches.append(_watch(pair, found.get(pair), rule))
    return watches


def _watch(pair: Pair, finding: Finding | None, rule: Rule | None) -> Watch:
    window, check_days, chance = USUAL_WINDOW_DAYS, 0.0, 0.0
    if finding and finding.verdict == Verdict.FORETELLS:
        evidence = finding.evidence
        # The check comes ahead of nine failures in ten.
        early = evidence.leads[1] if evidence.leads else 0
        window, check_days, chance = evidence.window_days, max(early - MARGIN_DAYS, 0), evidence.chance
        if evidence.faults_found > evidence.failures_foretold:
            # Then the window shows how soon the depot looks, and not how soon the part fails.
            window = max(window, USUAL_WINDOW_DAYS)
    elif rule and rule.verdict == Verdict.FORETELLS:
        # Laplace's rule of succession, on however little the records hold.
        hits, episodes = (finding.evidence.failures_foretold, finding.episodes) if finding else (0, 0)
        chance = (hits + 1) / (episodes + 2)
    if rule and rule.lead_days is not None:
        window, check_days = max(window, 2 * rule.lead_days), rule.lead_days
    if rule and rule.verdict == CHECK:
        window = max(window, WINDOW_DAYS[-1])
    per_day = finding.episodes_per_day if finding else 0
    return Watch(*pair, rule.verdict if rule else "", window, check_days, chance, per_day, finding)
