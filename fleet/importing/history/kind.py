"""The fields of a mixed sheet, and how its two columns of words are found."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from fleet.importing import vocabulary
from fleet.importing.source import Source
from fleet.models import Depot
from fleet.records import INCIDENTS, KINDS, SERVICES, VEHICLES, Kind
from fleet.records.fields import Field, Text

WORD_FIELDS = ("kind", "reason")
HEADERS = vocabulary.HEADERS_OF_KIND["incidents"] | {
    "kind": (
        "job type, work type, type of work, work order type, wo type, order type, maintenance type, pm type, "
        "repair type, service type, repair class, job class, incident, event, category, вид работ, "
        "вид работы, тип работ, вид ремонта, вид обслуживания, вид воздействия, вид то, вид заявки, "
        "тип заявки, тип наряда, категория, reason, repair reason, repair reason desc, reason for repair, "
        "job reason, reason code, причина, причина захода, причина обращения, основание"
    ),
    "reason": (
        "repair reason, repair reason desc, repair reason description, reason for repair, job reason, "
        "reason desc, reason description, reason code, причина, причина захода, причина обращения, основание"
    ),
}


def _fields() -> tuple[Field, ...]:
    own = (
        Text(
            "kind",
            _("Kind of work"),
            required=True,
            help=_("Tells services, faults and failures apart, in your own words: PM, repair, road call."),
        ),
        Text(
            "reason",
            _("Reason for the work"),
            help=_("A second column, where the first says no more than “repair”."),
        ),
        replace(
            SERVICES.by_name["equipment"],
            help=_("With no column, incidents are counted against the whole vehicle."),
        ),
    )
    first = [INCIDENTS.by_name[name] for name in ("vehicle", "date", "time")]
    fields: dict[str, Field] = {}
    for field in (*first, *own, *INCIDENTS.fields, *SERVICES.fields):
        fields.setdefault(field.name, field)
    return tuple(fields.values())


# Only ever read: its rows are stored as services and incidents.
HISTORY = Kind(
    "history",
    INCIDENTS.model,
    _("Work history: services, faults and failures in one sheet"),
    _("Work history"),
    _fields(),
    key=INCIDENTS.key,
)
LOADABLE: dict[str, Kind] = {HISTORY.name: HISTORY, **KINDS}


def brings_its_vehicles(depot: Depot, kind: Kind) -> bool:
    """A history needs no other file before it. Once the depot has a list, that says which vehicles exist."""
    return kind is HISTORY and not VEHICLES.records(depot).filter(from_log=False).exists()


def find_kind_column(source: Source) -> None:
    """A lone column headed “Reason” or “Service type” is the kind, though other fields go by those names."""
    if "kind" in source.options.columns:
        return
    for layout in (layout for layout in source.layouts if "kind" in layout.missing):
        candidates = [
            (rank, name)
            for name, index in layout.columns.items()
            for rank, named in source.matcher.matches(layout.headers[index])
            if named == "kind" and name not in source.options.columns
        ]
        if candidates:
            layout.columns["kind"] = layout.columns.pop(min(candidates)[1])
            layout.missing.remove("kind")
            layout.required.append(layout.columns["kind"])
