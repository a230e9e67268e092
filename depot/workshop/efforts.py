"""What the jobs of work orders take of the workshop. Who does a job follows the catalogue as it is now."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models.functions import Coalesce

from depot.planning.scheduling.limits import Effort
from depot.workshop.models import OrderJob

# Of an `OrderJob`, the columns of an `Effort` after its minutes.
CREW_COLUMNS = (
    Coalesce("package__people", 1),
    Coalesce("package__trade", "equipment__trade"),
    Coalesce("package__needs_bay", "equipment__needs_bay"),
)


def order_efforts(orders: Iterable[int]) -> dict[int, list[Effort]]:
    efforts = defaultdict(list)
    for order, *effort in OrderJob.objects.filter(order__in=orders).values_list(
        "order", "minutes", *CREW_COLUMNS
    ):
        efforts[order].append(Effort(*effort))
    return efforts
