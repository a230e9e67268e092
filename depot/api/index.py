from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from rest_framework.request import Request
from rest_framework.response import Response

from depot.api.endpoint import Endpoint
from depot.api.problems import Problem, as_problem
from depot.operation.refusals import refusal_for
from fleet.access import public
from fleet.records import KINDS

ROUTES = (*KINDS, "changes", "reports", "availability", "visits")


class Index(Endpoint):
    def get(self, request: Request) -> Response:
        depot, token = self.depot, self.token
        facts = ("code", "name", "time_zone", "today", "revision", "simulated")
        return Response(
            {
                "depot": {name: getattr(depot, name) for name in facts},
                "token": {"name": token.name, "role": token.role, "expires_at": token.expires_at},
                "routes": {name: request.build_absolute_uri(f"{name}/") for name in ROUTES},
            }
        )


@public
@csrf_exempt
def no_such_route(request: HttpRequest, rest: str) -> HttpResponse:
    """Also keeps Django from redirecting to add a slash, which would turn a POST into a GET."""
    if not rest.endswith("/"):
        return Problem(404, _("No such route. Every route ends with a slash.")).response()
    return Problem(404, _("No such route. They are listed at /api/docs/.")).response()


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """For what Django refuses before any view is reached."""
    if request.path_info.startswith("/api/v1/"):
        return as_problem(exception).response()
    refusal = refusal_for(exception)
    return refusal.page() if refusal else defaults.bad_request(request, exception)
