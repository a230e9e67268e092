"""The yardstick for single posts: a Django view that inserts one row, with no middleware and no checks."""

import json
import socket

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.http import HttpRequest, JsonResponse
from django.urls import path
from waitress import create_server

from fleet.models import Reading


def insert(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"id": Reading.objects.create(**json.loads(request.body)).pk}, status=201)


urlpatterns = [path("api/v1/readings/", insert)]


def main() -> None:
    settings.MIDDLEWARE, settings.ROOT_URLCONF = [], __name__
    listener = socket.create_server(("127.0.0.1", 0))
    server = create_server(get_wsgi_application(), sockets=[listener])
    print(f"http://127.0.0.1:{listener.getsockname()[1]}/", flush=True)
    server.run()
