"""Tries every code against every equipment type, on the records from before the day of the analysis."""

from collections.abc import Collection, Mapping
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from reliability.analysis.alerts.outcomes import Observed
from reliability.history import History
from reliability.methods.alerts.episodes import WINDOW_DAYS, Episodes, accompanied
from reliability.methods.alerts.foretelling import TESTS_A_PAIR, Evidence, Outcomes, examine
from reliability.methods.arrays import Floats

# The chance that any pair at all is said to foretell, in a depot whose codes all mean nothing.
FALSE_ALARM_CHANCE = 0.01
# With years of records a slight excess is sure, and still no reason to call a vehicle in.
LEAST_RATIO = 2.0
LEAST_EPISODES = 3
# A code is called noise only after so many episodes and failures, and if by itself it would fail this level.
NOISE_CASES, NOISE_LEVEL = 20, 0.05
# The rough look passes on the pairs under this p-value, or a lower one at which chance would give so many.
SCREEN_LEVEL, SCREENED_BY_CHANCE = 0.01, 50

Pair = tuple[str, int]  # a code, and the id of an equipment type


class Verdict(StrEnum):
    FORETELLS = "foretells"
    COMPANION = "companion"  # it foretells only when a far stronger code has done so already
    UNCLEAR = "unclear"
    NOISE = "noise"


class Finding(NamedTuple):
    code: str
    equipment_id: int
    verdict: str
    episodes: int
    episodes_per_day: float  # on an average vehicle
    evidence: Evidence


def learn(history: History, codes: Mapping[str, Episodes], named: Collection[Pair] = ()) -> list[Finding]:
    """Strongest first: each code's likeliest, any that stand out, and those `named`."""
    # Nothing is known of what followed a code from before the log, or from a clock that had lost its date.
    codes = {code: own.take(own.last + WINDOW_DAYS[-1] > history.start) for code, own in codes.items()}
    codes = {code: own for code, own in codes.items() if len(own) >= LEAST_EPISODES}
    if not codes or not len(history.nodes):
        return []
    since = max(history.start, np.floor(min(own.start.min() for own in codes.values())))
    until = min(history.end, np.ceil(max(own.last.max() for own in codes.values()) + WINDOW_DAYS[-1]))
    if until <= since:
        return []
    observed = Observed(history, since, until)
    types = len(history.types)
    level = FALSE_ALARM_CHANCE / (len(codes) * types * TESTS_A_PAIR)
    findings = []
    for type, chosen in _worth_a_look(history, observed, codes, named).items():
        outcomes, own = observed.outcomes(type), []
        for code in chosen:
            episodes = codes[code]
            evidence = examine(episodes, outcomes, level, history.confidence)
            verdict = _verdict(evidence, min(len(episodes), int(observed.failure_counts.sum())), level, types)
            rate = float((episodes.start >= since).sum() / max(observed.vehicle_days, 1))
            own.append(Finding(code, history.types[type].id, verdict, len(episodes), rate, evidence))
        findings += [_unless_companion(finding, own, codes, outcomes) for finding in own]
    return _pruned(findings, named)


def _unless_companion(
    finding: Finding, rivals: list[Finding], codes: Mapping[str, Episodes], outcomes: Outcomes
) -> Finding:
    alone = episodes = codes[finding.code]
    if finding.verdict != Verdict.FORETELLS:
        return finding
    for rival in rivals:
        if rival.verdict == Verdict.FORETELLS and rival.evidence.ratio_lower > finding.evidence.ratio_upper:
            alone = alone.take(~accompanied(alone, codes[rival.code], rival.evidence.window_days))
    if len(alone) == len(episodes):
        return finding
    level = NOISE_LEVEL / TESTS_A_PAIR
    evidence = examine(alone, outcomes, level, 0.9)
    holds = evidence.p_value <= level and evidence.ratio >= LEAST_RATIO
    return finding if holds else finding._replace(verdict=Verdict.COMPANION)


def _worth_a_look(
    history: History, observed: Observed, codes: Mapping[str, Episodes], named: Collection[Pair]
) -> dict[int, list[str]]:
    screen, types = observed.screen(), len(history.types)
    level = min(SCREEN_LEVEL, SCREENED_BY_CHANCE / (len(codes) * types))
    chosen: dict[int, list[str]] = {}
    for code, episodes in codes.items():
        p_values: Floats = screen.p_values(episodes).reshape(2, types)
        likeliest = np.lexsort((-observed.failure_counts, p_values[0]))[0]
        for type, facts in enumerate(history.types):
            if type == likeliest or p_values[:, type].min() < level or (code, facts.id) in named:
                chosen.setdefault(type, []).append(code)
    return chosen


def _verdict(evidence: Evidence, cases: int, level: float, types: int) -> Verdict:
    """`cases` is the fewer of the code's episodes and the fleet's failures."""
    if evidence.p_value <= level and evidence.ratio >= LEAST_RATIO:
        return Verdict.FORETELLS
    stands_out = evidence.p_value * types * len(WINDOW_DAYS) < NOISE_LEVEL and evidence.ratio >= LEAST_RATIO
    too_few = cases < NOISE_CASES and not evidence.ratio_upper < LEAST_RATIO
    return Verdict.UNCLEAR if stands_out or too_few else Verdict.NOISE


def _pruned(findings: list[Finding], named: Collection[Pair]) -> list[Finding]:
    """Of the pairs that show nothing, a code keeps one, and only if it has no better."""
    findings.sort(key=_rank)
    best = {finding.code: finding for finding in reversed(findings)}
    return [
        finding
        for finding in findings
        if finding.verdict in (Verdict.FORETELLS, Verdict.COMPANION)
        or finding is best[finding.code]
        or (finding.code, finding.equipment_id) in named
    ]


def _rank(finding: Finding) -> tuple[int, float, str]:
    lower = np.nan_to_num(finding.evidence.ratio_lower)
    return list(Verdict).index(Verdict(finding.verdict)), -float(lower), finding.code
