"""Time zones by the names that people give them."""

from difflib import get_close_matches
from functools import cache
from zoneinfo import available_timezones

LEAST_LIKENESS = 0.8
MOST_OFFERED = 3


def _folded(name: str) -> str:
    return "_".join(name.casefold().replace("\\", "/").split())


@cache
def _zones() -> dict[str, str]:
    return {_folded(name): name for name in sorted(available_timezones())}


def zone_named(name: str) -> str | None:
    return _zones().get(_folded(name))


def zones_like(name: str) -> list[str]:
    """By the city alone. They are only offered: London or Córdoba may be on another continent."""
    by_city: dict[str, list[str]] = {}
    for folded, zone in _zones().items():
        # Etc/GMT+3 lies three hours behind Greenwich, which nobody who types GMT+3 means.
        if not zone.startswith(("Etc/", "GMT")):
            by_city.setdefault(folded.rpartition("/")[2], []).append(zone)
    city = _folded(name).rpartition("/")[2].partition(",")[0]
    cities = [city] if city in by_city else get_close_matches(city, by_city, MOST_OFFERED, LEAST_LIKENESS)
    return [zone for each in cities for zone in by_city[each]][:MOST_OFFERED]
