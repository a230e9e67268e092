"""A depot's own sorter, and the types that sorting adds to its catalogue."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Depot, EquipmentType, FormerName, Incident
from fleet.names import CATCH_ALLS, UNSORTED, fold
from fleet.records import EQUIPMENT, Batch, save
from fleet.records.lookup import AMBIGUOUS
from fleet.sorting.sorter import Sorter

LATEST_LESSONS = 50_000
# A shorter code, such as AM or CON, is too often a word with another meaning.
TELLING_CODE = 4
LONGEST_CODE = 60


def depot_sorter(depot: Depot, lessons: Iterable[tuple[str, int]] = ()) -> Sorter:
    """Taught by the catalogue, by the incidents whose type people gave, and by further `lessons`."""
    decided = Incident.objects.filter(depot=depot, equipment__in=_types(depot), equipment_guessed=False)
    stored = decided.exclude(note="").order_by("-at", "-pk").values_list("note", "equipment")
    return Sorter(titles_of(depot), [*lessons, *stored[:LATEST_LESSONS]])


def titles_of(depot: Depot) -> list[tuple[str, int]]:
    """What the catalogue calls each type, or did before a merge."""
    named = [
        *_types(depot).order_by("pk").values_list("code", "name", "pk"),
        *FormerName.objects.filter(equipment__in=_types(depot)).values_list("code", "name", "equipment"),
    ]
    titles = [(name, pk) for _code, name, pk in named if name]
    return titles + [(code, pk) for code, name, pk in named if not name or len(code) >= TELLING_CODE]


def _types(depot: Depot) -> QuerySet[EquipmentType]:
    return EquipmentType.objects.filter(depot=depot).exclude(key__in=CATCH_ALLS)


def unsorted_type(batch: Batch) -> int:
    """Made when it is first needed."""
    if pk := batch.lookup.catch_alls.get(UNSORTED):
        return pk
    return save(batch, EQUIPMENT, {"code": UNSORTED, "name": _("Unsorted"), "inspected": False}).pk


def type_called(batch: Batch, name: str, inspected: bool = True) -> int:
    """The type with that code or name, which is added if there is none."""
    code = " ".join(name.split())[:LONGEST_CODE].strip()
    ids = batch.lookup.ids("equipment")
    pk = ids.get(fold(name)) or ids.get(fold(code))
    if pk == AMBIGUOUS:
        raise Refused(_("Several records have this name. Give the code instead."))
    return pk or save(batch, EQUIPMENT, {"code": code, "inspected": inspected}).pk
