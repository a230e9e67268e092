"""Tells whoever saves a page that someone else has saved the same thing since it was opened."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.figures import moment
from fleet.models import ChangeItem, Depot


class Overtaken(Refused):
    """Saving would undo a change that the user has not seen."""


def opened_at(request: HttpRequest) -> int | None:
    """The depot's revision when the page was opened, as the tag `opened_at` passes it on."""
    text = request.POST.get("opened_at") or request.GET.get("opened_at", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def changes_since(depot: Depot, kind: str, record_id: int, revision: int | None) -> QuerySet[ChangeItem]:
    """Of one record, the newest first."""
    items = ChangeItem.objects.filter(kind=kind, record_id=record_id, change__depot=depot)
    return items.none() if revision is None else items.filter(change__revision__gt=revision).order_by("-pk")


def refuse_if_overtaken(depot: Depot, kind: str, record_id: int, revision: int | None, *columns: str) -> None:
    """Inside the batch, before writing. With `columns`, only a change of one of those counts."""
    for item in changes_since(depot, kind, record_id, revision).select_related("change"):
        before, after = item.before or {}, item.after or {}
        if not columns or any(before.get(column) != after.get(column) for column in columns):
            message = _(
                "Not saved: %(who)s changed this on %(when)s, after you opened it. See their version first."
            )
            raise Overtaken(message % {"who": item.change.who, "when": moment(item.change.at)})
