"""A depot's records as arrays. Everything here but `loading` works without a database."""

from reliability.history.calendar import to_date, to_day
from reliability.history.history import History
from reliability.history.periods import Periods
from reliability.history.tables import (
    Action,
    Incidents,
    ModelFacts,
    Nodes,
    Odometer,
    ParameterFacts,
    Readings,
    Services,
    TypeFacts,
    Vehicles,
)

__all__ = [
    "Action",
    "History",
    "Incidents",
    "ModelFacts",
    "Nodes",
    "Odometer",
    "ParameterFacts",
    "Periods",
    "Readings",
    "Services",
    "TypeFacts",
    "Vehicles",
    "to_date",
    "to_day",
]
