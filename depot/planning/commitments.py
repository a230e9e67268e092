from depot.planning.shapes import Commitments
from fleet.models import Depot


def load_commitments(depot: Depot) -> Commitments:
    """The work orders that the plan must be built around."""
    return Commitments()
