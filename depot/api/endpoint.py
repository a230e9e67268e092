"""What every route of the API shares: the token, its role and rate limit, the query, and errors."""

import time
from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from depot.accounts.models import Token
from depot.accounts.tokens import find_token
from depot.accounts.usage import count_request
from depot.api import idempotency
from depot.api.parsing import clean_query, parse_json, read_body
from depot.api.problems import Problem, as_problem
from depot.api.rendering import Renderer
from fleet.access import Role, public
from fleet.errors import Refused
from fleet.models import Depot
from fleet.records.fields import Field

READING = ("GET", "HEAD", "OPTIONS")


class Endpoint(APIView):
    """Take every record through `depot`, which is the token's."""

    authentication_classes = ()
    permission_classes = ()
    metadata_class = None
    http_method_names = ["get", "head", "post", "put", "patch", "delete"]

    role_to_change = Role.ADMIN
    token: Token
    depot: Depot
    query: dict[str, Any]

    @classmethod
    def as_view(cls, **initkwargs: Any) -> Any:
        return public(super().as_view(**initkwargs))

    def parameters(self, method: str) -> Sequence[Field]:
        """What the query string may hold. The same list checks it and describes it."""
        return ()

    def role_for(self, method: str) -> Role:
        return Role.VIEWER if method in READING else self.role_to_change

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return Renderer(), Renderer.media_type

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        method = "GET" if request.method == "HEAD" else str(request.method)
        self.token = _authenticate(request)
        self.depot = self.token.depot
        self._limit_rate()
        if method not in self.allowed_methods:
            self.http_method_not_allowed(request)
        self.require(self.role_for(method))
        self.query = clean_query(request.query_params, self.parameters(method))

    def require(self, role: Role) -> None:
        if not Role(self.token.role).includes(role):
            message = _("This needs the role %(needed)s; the token has %(role)s.")
            raise Problem(403, message % {"needed": role.value, "role": self.token.role})

    def _limit_rate(self) -> None:
        limit = settings.API_REQUESTS_PER_MINUTE
        minute, second = divmod(int(time.time()), 60)
        left = limit - count_request(self.token, minute)
        self.headers |= {"RateLimit-Limit": str(limit), "RateLimit-Remaining": str(max(left, 0))}
        if left < 0:
            message = _("A token may make %(limit)d requests a minute. Send records in batches.")
            raise Problem(429, message % {"limit": limit}, headers={"Retry-After": str(60 - second)})

    def handle_exception(self, exc: Exception) -> Any:
        return as_problem(exc).response()

    @property
    def who(self) -> str:
        return self.token.name

    @cached_property
    def body(self) -> bytes:
        return read_body(self.request._request)

    @cached_property
    def json(self) -> Any:
        """A request with no body has sent an empty object."""
        return parse_json(self.body) if self.body else {}


def _authenticate(request: Request) -> Token:
    scheme, _space, secret = request.headers.get("Authorization", "").strip().partition(" ")
    try:
        if scheme.lower() != "bearer":
            raise Refused(_("Send the header Authorization: Bearer TOKEN."))
        return find_token(secret.strip())
    except Refused as problem:
        raise Problem(401, problem.reason, headers={"WWW-Authenticate": "Bearer"}) from None


def idempotent(handler: Callable[..., Response]) -> Callable[..., HttpResponse]:
    """Makes a method that writes honour `Idempotency-Key`."""

    @wraps(handler)
    def guarded(self: Endpoint, request: Request, **kwargs: Any) -> HttpResponse:
        # Read before any lock is taken, so that a slow sender holds up no other writer.
        _parsed = self.json
        key = request.headers.get(idempotency.HEADER, "")
        if not key:
            return handler(self, request, **kwargs)
        sent = f"{request.method} {request.get_full_path()}\n".encode() + self.body
        return idempotency.once(self.token, key, sent, lambda: handler(self, request, **kwargs))

    return guarded
