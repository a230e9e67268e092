"""What a package holds, with all that its included packages and its assemblies hold."""

from collections.abc import Mapping
from typing import NamedTuple

from fleet.models import Depot, EquipmentType, Package
from fleet.models.packages import ALL_EQUIPMENT, codes_in
from fleet.names import fold


class Contents(NamedTuple):
    package: Package
    included: list[Package]
    equipment: list[EquipmentType]


def package_contents(depot: Depot) -> dict[int, Contents]:
    """By the package's key, in the order of the codes."""
    packages = list(Package.objects.filter(depot=depot).order_by("key"))
    types = list(EquipmentType.objects.filter(depot=depot).order_by("key")) if packages else []
    includes, contents = {package.key: package.includes for package in packages}, {}
    for package in packages:
        inside = included_by(package.key, includes)
        included = [other for other in packages if other.key in inside]
        codes = {code for each in (package, *included) for code in codes_in(each.equipment)}
        contents[package.pk] = Contents(package, included, _with_parts(codes, types))
    return contents


def included_by(key: str, includes: Mapping[str, str]) -> set[str]:
    """The folded codes of all that a package includes, at any depth."""
    found: set[str] = set()
    waiting = [key]
    while waiting:
        fresh = set(map(fold, codes_in(includes.get(waiting.pop(), "")))) - found
        found |= fresh
        waiting += fresh
    return found


def _with_parts(codes: set[str], types: list[EquipmentType]) -> list[EquipmentType]:
    listed = {kind.pk for kind in types if codes & {kind.code, ALL_EQUIPMENT}}
    while parts := {kind.pk for kind in types if kind.parent_id in listed} - listed:
        listed |= parts
    return [kind for kind in types if kind.pk in listed]
