"""A request that repeats an `Idempotency-Key` gets the first answer again, and changes nothing."""

from collections.abc import Callable
from datetime import timedelta
from hashlib import sha256

from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.response import Response

from depot.accounts.models import Token
from depot.api.models import Receipt
from depot.api.problems import Problem
from depot.api.rendering import to_json
from fleet.errors import Refused
from fleet.records.batch import locked

HEADER = "Idempotency-Key"
LONGEST_KEY = 255
KEPT_FOR = timedelta(days=2)


def once(token: Token, key: str, request_bytes: bytes, work: Callable[[], Response]) -> HttpResponse:
    """The receipt commits with the work, so a crash keeps both or neither. A refusal leaves no receipt."""
    if len(key) > LONGEST_KEY or not key.isprintable():
        raise Refused(_("Must be text of at most %(limit)d characters.") % {"limit": LONGEST_KEY}, HEADER)
    fingerprint = sha256(request_bytes).hexdigest()
    with transaction.atomic():
        # The lock that writers take: a retry that overtakes its original waits here for the receipt.
        locked(token.depot_id)
        token.receipts.filter(at__lt=timezone.now() - KEPT_FOR).delete()
        receipt = token.receipts.filter(key=key).first()
        if receipt is None:
            return _answer(_keep(token, key, fingerprint, work()))
    if receipt.fingerprint != fingerprint:
        raise Problem(422, _("This Idempotency-Key was used for a different request."))
    response = _answer(receipt)
    response["Idempotent-Replayed"] = "true"
    return response


def _keep(token: Token, key: str, fingerprint: str, response: Response) -> Receipt:
    return token.receipts.create(
        key=key,
        fingerprint=fingerprint,
        status=response.status_code,
        location=response.get("Location", ""),
        body="" if response.data is None else to_json(response.data).decode(),
    )


def _answer(receipt: Receipt) -> HttpResponse:
    headers = {"Location": receipt.location} if receipt.location else None
    return HttpResponse(receipt.body, "application/json", receipt.status, headers=headers)
