"""The nodes that a depot's logs name, which a change to its catalogue must leave carried."""

from typing import Any

from fleet.records.kinds import INCIDENTS, READINGS, SERVICES
from fleet.records.lookup import Lookup

# Vehicle, equipment type and position.
Node = tuple[int, int, int | None]


def carried_nodes(lookup: Lookup, **conditions: Any) -> list[Node]:
    nodes: set[Node] = set()
    for kind, equipment in (
        (INCIDENTS, "equipment"),
        (SERVICES, "equipment"),
        (READINGS, "parameter__equipment"),
    ):
        entries = kind.records(lookup.depot).filter(**conditions)
        nodes.update(entries.values_list("vehicle", equipment, "position").distinct())
    return [node for node in nodes if node[1] and lookup.carries(*node)]
