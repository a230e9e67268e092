"""The builder's fields for one block."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.names import fold
from reliability.studies.blocks import KINDS, MEASURE_KEYS, RANGES, Block, check_block, kind_of
from reliability.studies.editing import parts_for
from reliability.studies.facts import Facts
from reliability.studies.inputs import ChoiceInput, Input, NumberInput
from reliability.studies.measures import MEASURES, REPAIR_LAWS, SHAPE_HELP, SPREAD_HELP
from reliability.studies.systems import KIND_LABELS

# An empty field of these keys stands for null: all models, and the depot's own peak.
_NULLABLE = ("vehicle_model", "fleet_needs")


class BlockForm:
    def __init__(self, block: Block, facts: Facts, posted: Mapping[str, Any] | None = None) -> None:
        self.block = block
        given = block | {"kind": kind_of(block)} if posted is None else posted
        self.assumed = bool(given.get("assumed"))
        self.fields = {entry.key: entry for entry in _fields(block, facts)}
        for key, entry in self.fields.items():
            entry.take(given.get(key))
        self.kind = self.fields["kind"].value
        self.keys = [key for keys in KINDS[self.kind] for key in keys if key in self.fields]
        for key, entry in self.fields.items():
            if key not in ("name", "kind", *self.keys, *MEASURE_KEYS):
                entry.error = ""

    @property
    def own_fields(self) -> list[tuple[Input, str]]:
        """Each with the kinds of block that have it."""
        kinds = {
            key: [kind for kind, keys in KINDS.items() if key in keys[0] + keys[1]] for key in self.fields
        }
        return [
            (entry, " ".join(kinds[key])) for key, entry in self.fields.items() if key not in MEASURE_KEYS
        ]

    @property
    def measure_fields(self) -> list[Input]:
        return [self.fields[key] for key in MEASURE_KEYS]

    @property
    def has_measures(self) -> bool:
        return any(entry.typed is not None or entry.error for entry in self.measure_fields)

    @property
    def has_errors(self) -> bool:
        return any(entry.error for entry in self.fields.values())

    def edited(self) -> Block | None:
        """The block as the fields describe it; None if one of them has an error to show."""
        if self.has_errors:
            return None
        values = {key: self.fields[key].typed for key in ("name", *self.keys, *MEASURE_KEYS)}
        block = {key: value for key, value in values.items() if value is not None or key in _NULLABLE}
        block |= parts_for(self.block, self.kind) | ({"assumed": True} if self.assumed else {})
        try:
            if absent := [key for key in KINDS[self.kind][0] if key not in block]:
                raise Refused(_("This is required."), absent[0])
            check_block(block)
        except Refused as problem:
            self.fields[problem.field or "kind"].error = problem.reason
            return None
        return block


def _fields(block: Block, facts: Facts) -> list[Input]:
    def number(key: str, label: Any, help: Any = "", default: float | None = None) -> Input:
        return NumberInput(key, label, default, help, range=RANGES[key])

    def choice(key: str, label: str, choices: dict[str, Any]) -> Input:
        """What the block names stays on offer, even if the records no longer have it."""
        known = {fold(name) for name in choices}
        own = {name: name for name in [block.get(key)] if name and fold(name) not in known}
        return ChoiceInput(key, label, "", choices=choices | own)

    equipment = {"": _("Choose a type")} | {kind["code"]: kind["name"] for kind in facts.types}
    return [
        Input("name", _("Name")),
        ChoiceInput("kind", _("Kind"), kind_of(block), choices=KIND_LABELS),
        number("availability", _("Availability"), _("A share of one, such as 0.9.")),
        number("mean_repair_hours", _("Mean repair, hours"), _("Needed to count stops, and for measures.")),
        number("failure_rate", _("Failure rate λ, an hour"), _("1 over the mean time between failures.")),
        number("repair_rate", _("Repair rate μ, an hour"), _("1 over the mean repair time.")),
        choice("equipment", _("Equipment"), equipment),
        choice("vehicle_model", _("Model"), facts.model_choices),
        number("fleet_needs", _("Vehicles needed"), _("Empty takes the peak from the settings.")),
        number("k", _("k, how many must work")),
        number("n", _("n, how many there are")),
        *(number(key, measure.label) for key, measure in MEASURES.items()),
        ChoiceInput("repair_law", _("Law of repair times"), "exponential", choices=REPAIR_LAWS),
        number("repair_spread", _("Spread of repair times"), SPREAD_HELP, 1),
        number("life_shape", _("Shape of the life law"), SHAPE_HELP, 1),
    ]
