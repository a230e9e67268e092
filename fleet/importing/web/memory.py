"""Remembers how a file was read, for next month's."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from hashlib import blake2b

from django.utils import timezone

from fleet.importing.layout import Layout
from fleet.importing.matching import header_key
from fleet.importing.options import Options
from fleet.importing.source import Source
from fleet.models import Depot
from fleet.records import Kind

# Fixed values that describe one file, and would be wrong for the next.
OF_ONE_FILE = ("vehicle", "date", "time", "id")


def _signature(layout: Layout) -> str:
    headers = sorted(header_key(header) for header in layout.headers if header)
    return blake2b(repr(headers).encode(), digest_size=16).hexdigest()


def remember(depot: Depot, kind: Kind, sources: Sequence[Source], options: Options) -> None:
    values = {name: value for name, value in options.values.items() if name not in OF_ONE_FILE}
    kept = {
        "options": asdict(replace(options, values=values, sheets=[], encoding="")),
        "used_at": timezone.now(),
    }
    for signature in {_signature(layout) for source in sources for layout in source.chosen()}:
        depot.mappings.update_or_create(kind=kind.name, signature=signature, defaults=kept)


def recall(depot: Depot, kind: Kind, sources: Sequence[Source]) -> Options | None:
    """The options last used for a sheet with the same headers."""
    signatures = {_signature(layout) for source in sources for layout in source.layouts}
    saved = depot.mappings.filter(kind=kind.name, signature__in=signatures).order_by("-used_at").first()
    return Options(**saved.options) if saved else None
