"""Checks a package, and keeps its lists of codes true as the records in them change."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Package
from fleet.models.packages import ALL_EQUIPMENT, codes_in
from fleet.names import fold
from fleet.records import bulk
from fleet.records.batch import Batch
from fleet.records.fields import References
from fleet.records.kind import Columns, Row
from fleet.records.lookup import AMBIGUOUS, Lookup
from fleet.records.nesting import included_by
from fleet.records.shifts import spell_trade

# By kind of record, the package's column that lists it.
LISTED_IN = {"packages": "includes", "equipment": "equipment"}


def check_package(record: Columns, lookup: Lookup) -> None:
    spell_trade(record, lookup, Package)
    if not (record["every_days"] or record["every_km"] or record["every_hours"]):
        message = _("A package needs a limit. Give the days, the distance or the running hours.")
        raise Refused(message, "every_days")
    if record["fixed_dates"] and not record["every_days"]:
        raise Refused(_("Fixed dates need an interval in days."), "fixed_dates")
    if ";" in record["code"]:
        raise Refused(_("A package's code cannot hold a semicolon."), "code")
    stored = Package.objects.filter(depot=lookup.depot).values_list("pk", "key", "includes")
    own = {fold(record["code"]), *(key for pk, key, _includes in stored if pk == record.get("id"))}
    includes = {key: includes for _pk, key, includes in stored} | dict.fromkeys(own, str(record["includes"]))
    if own & included_by(fold(record["code"]), includes):
        raise circle_refusal()


def circle_refusal() -> Refused:
    message = _(
        "A package cannot include itself, or one that includes it. Let the larger include the smaller."
    )
    return Refused(message, "includes")


def smaller_first(rows: Sequence[Row]) -> Iterator[tuple[int, bool]]:
    """Each row's index, after those of the packages that it includes, and whether it includes itself."""
    keys = [fold(str(row.get("code") or "")) for row in rows]
    lists = [str(row.get("includes") or "") for row in rows]
    includes = dict(zip(keys, lists, strict=True))
    for row, key in zip(rows, keys, strict=True):
        includes.setdefault(fold(str(row.get("name") or "")), key)
    inside = [included_by(key, includes) for key in keys]
    for index in sorted(range(len(rows)), key=lambda index: len(inside[index])):
        yield index, keys[index] in inside[index]


def listed_codes(field: References, cell: str, lookup: Lookup) -> str:
    """A list of codes or names, as the codes of the records that they name."""
    names, ids = codes_in(cell), lookup.ids(field.of)
    if field.of == "equipment" and ALL_EQUIPMENT in names:
        return ALL_EQUIPMENT
    if len(names) == 1 and fold(names[0]) not in ids:
        names = codes_in(cell.replace(",", ";"))
    codes = lookup.equipment_codes if field.of == "equipment" else lookup.package_codes
    for name in names:
        if fold(name) not in ids:
            unknown = (
                _("No equipment type “%(name)s” in this depot. Add it first, or write * for all."),
                _("No package “%(name)s” in this depot. Add it first."),
            )
            raise Refused(unknown[field.of == "packages"] % {"name": name}, field.name, cell)
        if ids[fold(name)] == AMBIGUOUS:
            raise Refused(_("Several records have this name. Give the code instead."), field.name, name)
        _refuse_unlistable(codes[ids[fold(name)]], field.name)
    return ";".join(dict.fromkeys(codes[ids[fold(name)]] for name in names))


def _refuse_unlistable(code: str, field: str) -> None:
    if ";" in code:
        raise Refused(_("A code with a semicolon cannot stand in a package's list."), field, code)


def follow_rename(batch: Batch, kind_name: str, old: str, new: str) -> None:
    """Packages that list a record by its old code get the new one."""
    column = LISTED_IN[kind_name]
    for pk, cell in Package.objects.filter(depot=batch.depot).values_list("pk", column):
        if old in codes_in(cell):
            _refuse_unlistable(new, "code")
            after = {column: ";".join(dict.fromkeys(new if c == old else c for c in codes_in(cell)))}
            bulk.update(Package, pk, after | {"revision": batch.revision})
            batch.record("packages", pk, {column: cell}, after)


def refuse_broken_lists(batch: Batch) -> None:
    """After a deletion or an undo, every code that a package lists must still exist."""
    packages, lookup = list(Package.objects.filter(depot=batch.depot)), Lookup(batch.depot)
    includes = {package.key: package.includes for package in packages}
    for package in packages:
        lost = set(codes_in(package.includes)) - {*lookup.package_codes.values()}
        lost |= set(codes_in(package.equipment)) - {ALL_EQUIPMENT, *lookup.equipment_codes.values()}
        if lost:
            message = _("The package “%(package)s” lists “%(name)s”. Take it off that list first.")
            raise Refused(message % {"package": package, "name": min(lost)})
        if package.key in included_by(package.key, includes):
            raise circle_refusal()
