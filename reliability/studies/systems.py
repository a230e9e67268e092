import math
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.errors import Refused
from fleet.figures import UNKNOWN, figure, percent
from fleet.tables import Column
from reliability.methods.availability.measures import YEAR_HOURS, Flow
from reliability.studies.blocks import Block, check_diagram, kind_of, number_of, parts_of
from reliability.studies.diagram import Diagram, Evaluated
from reliability.studies.examples import own_vehicle
from reliability.studies.facts import ENTER_DOWNTIME
from reliability.studies.study import Headline, Study

KIND_LABELS = {
    "availability": gettext_lazy("Typed availability"),
    "rates": gettext_lazy("Typed failure and repair rates"),
    "equipment": gettext_lazy("Follows an equipment type"),
    "vehicle": gettext_lazy("Follows a vehicle"),
    "fleet": gettext_lazy("Follows the fleet"),
    "series": gettext_lazy("Series: all must work"),
    "parallel": gettext_lazy("Parallel: one is enough"),
    "of": gettext_lazy("k of its parts"),
    "each": gettext_lazy("k of n alike"),
}
BLOCK_COLUMNS = [
    Column("block", gettext_lazy("Block")),
    Column("name", gettext_lazy("Name")),
    Column("kind", gettext_lazy("Kind")),
    Column("assumed", gettext_lazy("Assumed")),
    Column("availability", gettext_lazy("Availability")),
    Column("stops_per_year", gettext_lazy("Stops a year")),
    Column("mean_stop_hours", gettext_lazy("Mean stop, hours")),
    Column("downtime_hours_per_year", gettext_lazy("Hours down a year")),
    Column("importance", gettext_lazy("Importance")),
    Column("hours_saved_if_halved", gettext_lazy("Hours a year saved by halving its downtime")),
]


class SystemsStudy(Study):
    """Its input is a whole diagram. With none, it takes the equipment of one of the depot's vehicles."""

    name = "systems"
    title = gettext_lazy("Systems")
    description = gettext_lazy(
        "Each block of each diagram: availability, stops, and what improving it would save."
    )
    columns = BLOCK_COLUMNS
    words = {"kind": KIND_LABELS}

    def read(self) -> None:
        self.root: Block = dict(self.given) or own_vehicle(self.facts)
        if not self.root:
            raise Refused(f"{_('No data.')} {ENTER_DOWNTIME}")
        check_diagram(self.root)

    def solve(self) -> None:
        self.diagram = Diagram(self.root, lambda: self.facts)

    @property
    def typed(self) -> dict[str, Any]:
        return self.root

    def headlines(self) -> list[Headline]:
        return diagram_headlines(self.diagram)

    def rows(self) -> Iterator[dict[str, Any]]:
        return (each.row() for each in self.diagram.blocks)


def diagram_headlines(diagram: Diagram) -> list[Headline]:
    whole, ranked = diagram.whole, diagram.ranked
    unknown = _("needs each block's repair time") if whole.stops_per_hour is None else ""
    return [
        Headline(_("Availability"), availability_text(whole)),
        Headline(_("Hours down a year"), figure(whole.down * YEAR_HOURS)),
        Headline(_("Stops a year"), figure(whole.stops_per_year), unknown),
        Headline(_("Mean stop, hours"), figure(whole.mean_stop_hours), unknown),
        Headline(_("Most worth improving"), numbered_name(ranked[0]) if ranked else UNKNOWN),
    ]


def availability_text(flow: Flow) -> str:
    """With enough places to show two digits of what is missing from 100%."""
    decimals = min(max(-math.floor(math.log10(flow.down) + 1e-9) - 1, 2), 6) if flow.down else 0
    return percent(min(flow.up, 1 - 1e-15) if flow.down else 1, decimals)


def block_name(block: Block) -> str:
    return block.get("name") or block.get("equipment") or block.get("vehicle_model") or rule_text(block)


def numbered_name(each: Evaluated) -> str:
    return f"{number_of(each.path)} {block_name(each.block)}"


def rule_text(block: Block) -> str:
    if "k" in block:
        return _("%(k)d of %(n)d") % {"k": block["k"], "n": block.get("n") or len(parts_of(block))}
    words = {"series": _("Series"), "parallel": _("Parallel"), "vehicle": _("Vehicle"), "fleet": _("Fleet")}
    return words.get(kind_of(block), _("Block"))
