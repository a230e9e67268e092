"""The schema and its browser. They hold nothing of any depot, so they need no login."""

from functools import cache

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiYamlRenderer

from fleet.access import public


@cache
def _document(as_json: bool) -> bytes:
    renderer = OpenApiJsonRenderer() if as_json else OpenApiYamlRenderer()
    with translation.override("en"):
        return renderer.render(SchemaGenerator().get_schema(public=True), renderer_context={})


@public
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    """JSON is also YAML, so it serves every client but one that asks for the other."""
    as_json = "yaml" not in request.GET.get("format", request.headers.get("Accept", ""))
    return HttpResponse(
        _document(as_json), "application/json" if as_json else "application/yaml; charset=utf-8"
    )


@public
@require_safe
def browser(request: HttpRequest) -> HttpResponse:
    return render(request, "api/browser.html")
