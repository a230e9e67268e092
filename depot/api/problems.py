"""Every error of the API is a problem document (RFC 9457)."""

import logging
import math
from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException

from depot.api.rendering import to_json
from depot.operation.refusals import refusal_for
from fleet.errors import Refused

MEDIA_TYPE = "application/problem+json"
LONGEST_ECHO = 200

logger = logging.getLogger(__name__)


class Problem(Exception):
    def __init__(
        self,
        status: int,
        detail: str,
        errors: Sequence[dict[str, Any]] = (),
        headers: dict[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.status, self.detail, self.errors, self.headers = status, detail, errors, headers

    def response(self) -> HttpResponse:
        document = {
            "type": "about:blank",
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
            "detail": self.detail,
            "errors": self.errors,
        }
        return HttpResponse(to_json(document), MEDIA_TYPE, self.status, headers=self.headers)


def error_entry(refusal: Refused, index: int | None = None) -> dict[str, Any]:
    """`index` is the item's place in a batch, counted from 0."""
    return {
        "index": index,
        "field": refusal.field[:LONGEST_ECHO] or None,
        "value": _echo(refusal.value),
        "reason": refusal.reason,
    }


def _echo(value: object) -> object:
    if isinstance(value, list | dict):
        return None
    if value is None or isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return str(value)[:LONGEST_ECHO]


def as_problem(error: Exception) -> Problem:
    if isinstance(error, Problem):
        return error
    if isinstance(error, Refused):
        entry = error_entry(error)
        return Problem(400, f"{entry['field']}: {error}" if error.field else str(error), [entry])
    if isinstance(error, APIException):
        return Problem(error.status_code, str(error.detail))
    if refusal := refusal_for(error):
        return Problem(refusal.status, refusal.reason, headers=refusal.headers)
    if isinstance(error, SuspiciousOperation):
        return Problem(400, _("The request cannot be read."))
    logger.error("An API request failed", exc_info=error)
    return Problem(500, _("The server failed. The cause is in its log."))
