from django.db.models import RestrictedError
from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import FormerName
from fleet.records.batch import Batch
from fleet.records.kind import Kind
from fleet.records.links import drop_link
from fleet.records.packages import LISTED_IN, refuse_broken_lists


def delete(batch: Batch, kind: Kind, pk: int) -> None:
    """Delete a record, keeping its last state on the change record."""
    record = kind.records(batch.depot).filter(pk=pk)
    before = record.values("id", "key", "added_revision", *kind.defaults).first()
    if before is None:
        raise Refused(_("This record no longer exists."))
    try:
        with batch.attempt():
            for former in getattr(record.get(), "former_names", FormerName.objects.none()).all():
                drop_link(batch, former)
            record.delete()
            if kind.name in LISTED_IN:
                refuse_broken_lists(batch)
    except RestrictedError as error:
        message = _("Other records refer to this one (%(count)d of them), so it cannot be deleted.")
        raise Refused(message % {"count": len(error.restricted_objects)}) from None
    batch.record(kind.name, pk, before, None)
    batch.forget_lookup()
