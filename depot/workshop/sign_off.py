"""Who may end or overrule a safety hold: in the browser, a planner who gives a real reason."""

import re
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _

from fleet.access import Role
from fleet.errors import Refused
from fleet.models import Change
from fleet.records import INCIDENTS, Batch

FEWEST_WORDS, FEWEST_LETTERS, FEWEST_DIFFERENT_LETTERS = 2, 10, 6
# For so long, whoever logged a safety defect may correct or delete it unaided.
OWN_SLIP = timedelta(hours=1)


def is_real_reason(text: str) -> bool:
    """Words that say something, unlike "x", "ok ok ok" or "aaaaa bbbbb"."""
    words = set(re.findall(r"[^\W\d_]{2,}", text.casefold()))
    letters = "".join(words)
    enough = len(words) >= FEWEST_WORDS and len(letters) >= FEWEST_LETTERS
    return enough and len(set(letters)) >= FEWEST_DIFFERENT_LETTERS


def sign_off(batch: Batch, reason: str, field: str = "reason") -> None:
    """Vouches for the safety holds that this batch ends or overrules. The reason goes on its record."""
    if _is_asked(batch):
        if not _by_planner(batch):
            raise Refused(_("Safety is at stake, so only a planner can sign this off."))
        if not is_real_reason(reason):
            raise Refused(_("Safety is at stake. Say in a few words what makes the vehicle safe."), field)
    batch.change.label = reason[:300] or batch.change.label


def may_end_safety_hold(batch: Batch) -> bool:
    return not _is_asked(batch) or (_by_planner(batch) and is_real_reason(batch.change.label))


def refuse_unsigned(batch: Batch) -> None:
    """Whichever page or route a batch came by, it cannot slip a safety hold off a vehicle."""
    if batch.change.source not in (Change.Source.FORM, Change.Source.API):
        return
    for pk, (before, after) in batch.states(INCIDENTS.name).items():
        if not _holds_for_safety(batch, before):
            continue
        moved = after is None or any(before[name] != after[name] for name in ("vehicle_id", "equipment_id"))
        if moved and _is_asked(batch) and not (_by_planner(batch) or _is_own_slip(batch, pk)):
            raise Refused(_("This safety defect holds its vehicle, so only a planner can correct it."))
        if not moved and not _holds_for_safety(batch, after) and not may_end_safety_hold(batch):
            raise Refused(_("A planner must sign off this safety repair, by closing its work order."))


def _holds_for_safety(batch: Batch, state: dict[str, Any] | None) -> bool:
    is_open = state and (state["under_repair"] or state["deferred"])
    return bool(state and is_open and state["equipment_id"] in batch.lookup.safety_types)


def _is_own_slip(batch: Batch, incident_id: int) -> bool:
    recent = batch.depot.changes.filter(who=batch.change.who, at__gte=batch.lookup.now - OWN_SLIP)
    logged = {"items__kind": INCIDENTS.name, "items__record_id": incident_id, "items__before__isnull": True}
    return recent.filter(**logged).exists()


def _is_asked(batch: Batch) -> bool:
    """Other systems keep the rights that their roles always had, unless the depot says otherwise."""
    if batch.change.source == Change.Source.API:
        return batch.depot.safe_release_in_api or batch.role == Role.MECHANIC
    return batch.change.source == Change.Source.FORM


def _by_planner(batch: Batch) -> bool:
    role = batch.role
    if batch.change.source == Change.Source.FORM:
        members = batch.depot.memberships.filter(user__username=batch.change.who)
        role = members.values_list("role", flat=True).first() or ""
    return bool(role) and Role(role).includes(Role.PLANNER)
