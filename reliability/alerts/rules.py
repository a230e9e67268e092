"""Reads the planners' rules about codes."""

from fleet.models import Alert, AlertRule, Depot
from reliability.analysis.alerts.watches import Rule


def load_rules(depot: Depot) -> list[Rule]:
    return [
        Rule(code, rule.equipment_id, rule.verdict, rule.lead_days, rule.pk)
        for rule in AlertRule.objects.filter(depot=depot).order_by("key")
        for code in _as_sent(depot, rule.code)
    ]


def _as_sent(depot: Depot, typed: str) -> list[str]:
    """A planner may type p0a80 for the vehicles' P0A80."""
    spellings = dict.fromkeys([typed, typed.upper(), typed.lower()])
    sent = [code for code in spellings if Alert.objects.filter(depot=depot, code=code).exists()]
    return sent or list(spellings)
