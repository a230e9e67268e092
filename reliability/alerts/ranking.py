"""Ranks the pairs of code and equipment type, with the planners' rules applied."""

from collections.abc import Sequence

from reliability.alerts.lessons import Lesson
from reliability.alerts.stored import RankedPair, Ranking
from reliability.analysis.alerts.learning import Finding, Verdict
from reliability.analysis.alerts.watches import Rule, Watch, rule_for
from reliability.history import History


def rank_pairs(history: History, lesson: Lesson, rules: Sequence[Rule], watches: Sequence[Watch]) -> Ranking:
    types = {facts.id: facts for facts in history.types}
    texts = {sent.code: sent.text for sent in lesson.codes}
    watched = {(watch.code, watch.equipment_id) for watch in watches}

    def pair(code: str, equipment_id: int, finding: Finding | None) -> RankedPair:
        facts, rule = types[equipment_id], rule_for(rules, code, equipment_id)
        return RankedPair(
            *(code, texts.get(code, ""), equipment_id, facts.code, facts.name or facts.code),
            foretells=(code, equipment_id) in watched,
            verdict=finding.verdict if finding else Verdict.UNCLEAR,
            ruled=rule.verdict if rule else "",
            rule_id=rule.id if rule else None,
            episodes=finding.episodes if finding else 0,
        )

    pairs = [_with_evidence(pair(found.code, found.equipment_id, found), found) for found in lesson.findings]
    listed = {each.rule_id for each in pairs}
    # A rule whose code has yet to come is watched in several spellings, and shown in the first.
    unseen = {rule.id: rule for rule in reversed(rules) if rule.id not in listed}
    pairs += [pair(rule.code, rule.equipment_id, None) for rule in unseen.values() if rule.equipment_id]
    return Ranking(lesson.alerts, lesson.rare_codes, sorted(pairs, key=lambda each: not each.foretells))


def _with_evidence(pair: RankedPair, finding: Finding) -> RankedPair:
    evidence = finding.evidence
    shown = finding.verdict in (Verdict.FORETELLS, Verdict.COMPANION)
    return pair._replace(
        ratio=evidence.ratio,
        ratio_lower=evidence.ratio_lower,
        ratio_upper=evidence.ratio_upper,
        lead_days=evidence.lead_days if shown else None,
        window_days=evidence.window_days,
        chance=evidence.chance if shown else None,
        failures=evidence.failures,
        failures_foretold=evidence.failures_foretold,
        faults_found=evidence.faults_found,
    )
