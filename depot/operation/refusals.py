"""Says why the server cannot take a request, in the same words on a page and in the API."""

import logging
from typing import NamedTuple

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from depot.operation.bodies import ShortBody
from depot.operation.disk import is_for_lack_of_room
from depot.operation.write_queue import TooManyWriters

log = logging.getLogger(__name__)


class Refusal(NamedTuple):
    status: int
    reason: str
    retry_seconds: int = 0

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(self.retry_seconds)} if self.retry_seconds else {}

    def page(self) -> HttpResponse:
        """Without the menu, which needs the database."""
        content = render_to_string("400.html", {"reason": self.reason})
        return HttpResponse(content, status=self.status, headers=self.headers)


def refusal_for(error: Exception) -> Refusal | None:
    return _of_request(error) or _of_server(error)


def _of_request(error: Exception) -> Refusal | None:
    match error:
        case ShortBody():
            return Refusal(400, _("Only a part of the request arrived, so nothing was done. Send it again."))
        case DisallowedHost():
            return Refusal(400, _("The server does not answer to this host name. Add it to ALLOWED_HOSTS."))
        case TooManyFilesSent():
            message = _("At most %(limit)d files can be sent at once. Send them in several parts.")
            return Refusal(413, message % {"limit": settings.DATA_UPLOAD_MAX_NUMBER_FILES})
        case TooManyFieldsSent():
            message = _("A request may hold at most %(limit)d fields.")
            return Refusal(400, message % {"limit": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS})
        case RequestDataTooBig():
            message = _("A form may hold at most %(limit)d MB, not counting its files.")
            return Refusal(413, message % {"limit": settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20})
    return None


def _of_server(error: Exception) -> Refusal | None:
    if isinstance(error, TooManyWriters):
        message = _("Nothing was stored: a long change, such as an import, is under way. Try again shortly.")
        return Refusal(503, message, retry_seconds=5)
    if is_for_lack_of_room(error):
        log.error("The disk is full: %s", error)
        return Refusal(503, _("The server's disk is full. Try again once there is room."), retry_seconds=60)
    if isinstance(error, OperationalError | InterfaceError):
        log.warning("The database cannot be used: %s", error)
        message = _("The database is not available. Send the same request again shortly.")
        return Refusal(503, message, retry_seconds=2)
    return None


class RefusalPages(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        refusal = refusal_for(exception)
        return refusal.page() if refusal else None
