"""Diagrams to start from. A block is marked as assumed unless its figures are published ones."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from reliability.studies.blocks import MOST_BLOCKS, Block
from reliability.studies.facts import Facts, mean_life_hours


def own_vehicle(facts: Facts) -> Block:
    """Each type with logged downtime, in series. Empty where there is none."""
    parts: list[Block] = []
    for kind, carried in zip(facts.types, facts.digest["fleet"]["carries"], strict=True):
        if mean_life_hours(kind) and kind["downtime_hours"] and carried:
            node, count = {"name": kind["name"][:100], "equipment": kind["code"]}, round(carried)
            parts.append({"k": count, "n": count, "each": node} if count > 1 else node)
    return {"name": _("One vehicle's equipment"), "series": parts[: MOST_BLOCKS // 2 - 1]} if parts else {}


def _by_share(name: str, availability: float, repair_hours: float) -> Block:
    return {"name": name, "availability": availability, "mean_repair_hours": repair_hours, "assumed": True}


def _by_times(name: str, life_hours: float, repair_hours: float, **measures: Any) -> Block:
    rates = {"failure_rate": 1 / life_hours, "repair_rate": 1 / repair_hours}
    return {"name": name, **rates, "assumed": True, **measures}


def tram_system() -> Block:
    """Oradea (Felea et al.): the structure and the trams' rates are published."""
    chain = {"series": [_by_share(_("Transformer"), 0.95, 48), _by_share(_("Rectifier"), 0.95, 24)]}
    substation = [
        _by_share(_("Medium-voltage cell"), 0.99, 8),
        {"name": _("Rectifier units"), "k": 1, "n": 2, "each": chain},
        _by_share(_("Auxiliary transformer"), 0.99, 8),
        _by_share(_("Other equipment"), 0.99, 8),
    ]
    feeders = [
        {
            "name": _("Feeders, area %(number)d") % {"number": number},
            "k": k,
            "n": n,
            "each": _by_share(_("Feeder section"), 0.99, 6),
        }
        for number, (k, n) in enumerate([(2, 3), (2, 3), (1, 2), (3, 5), (2, 3)], 1)
    ]
    tram = {"name": _("Tram"), "failure_rate": 0.031, "repair_rate": 0.065}
    return {
        "name": _("Tram system"),
        "series": [
            {
                "name": _("Substations"),
                "k": 4,
                "n": 5,
                "each": {"name": _("Substation"), "series": substation},
            },
            *feeders,
            _by_share(_("Track"), 0.999, 4),
            _by_share(_("Contact wire"), 0.998, 2),
            {"name": _("Trams"), "k": 40, "n": 73, "each": tram},
        ],
    }


def battery_trolleybus() -> Block:
    supply = [_by_times(_("Contact wire"), 250, 0.5), _by_times(_("Current collectors"), 1000, 1)]
    return {
        "name": _("Battery trolleybus on a dead section"),
        "series": [
            {
                "name": _("Overhead supply"),
                "series": supply,
                "buffer_hours": 0.75,
                "repair_law": "lognormal",
                "repair_spread": 0.8,
                "assumed": True,
            },
            {
                "name": _("Battery packs"),
                "parallel": [_by_times(_("Pack %(number)d") % {"number": n}, 4000, 25) for n in (1, 2)],
            },
            _by_times(_("Converter"), 8000, 8),
            _by_times(_("Traction drive"), 2500, 5),
        ],
    }


def mine_hoist() -> Block:
    """After Shishkin et al., who give the measures but no figures."""
    transport = [_by_times(_("Conveyor"), 200, 1), _by_times(_("Loading point"), 400, 0.5)]
    return {
        "name": _("Mine hoist"),
        "series": [
            _by_times(_("Power supply"), 1000, 2, restart_hours=0.5),
            _by_times(_("Starter with a standby"), 500, 4, standby_hours=0.25, standby_run_hours=4),
            _by_times(_("Hoisting machine"), 2000, 8, renewal_hours=1000, life_shape=3),
            {"name": _("Transport to the bunker"), "series": transport, "buffer_hours": 1, "assumed": True},
        ],
    }


class Example(NamedTuple):
    title: Any
    build: Callable[[], Block]
    note: Any


EXAMPLES = {
    "trams": Example(
        gettext_lazy("Tram system"),
        tram_system,
        gettext_lazy(
            "The trams of Oradea, after Felea et al. The structure and the trams' rates are as published; "
            "the other figures are assumed. Those rates give a tram an availability of 0.677, where 0.694 is "
            "printed."
        ),
    ),
    "battery-trolleybus": Example(
        gettext_lazy("Battery trolleybus"),
        battery_trolleybus,
        gettext_lazy(
            "Either of two packs carries the vehicle over a dead section for 45 minutes, so only a longer "
            "loss of supply stops it. Every figure is assumed."
        ),
    ),
    "hoist": Example(
        gettext_lazy("Mine hoist"),
        mine_hoist,
        gettext_lazy(
            "A hoist with standby starters and a bunker that feeds it for an hour, after Shishkin et al. "
            "It uses all five measures. Every figure is assumed."
        ),
    ),
}
