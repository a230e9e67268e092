from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

PAGE_ROWS = 50


def paged(request: HttpRequest, rows: Any, size: int = PAGE_ROWS) -> Page[Any]:
    """The page that the request asks for; "parts/pages.html" shows its links."""
    return Paginator(rows, size).get_page(request.GET.get("page"))


def next_url(request: HttpRequest, default: str) -> str:
    """Where `?next=` points, if that is on this site."""
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else default


def go_back(request: HttpRequest, default: str) -> HttpResponseRedirect:
    return redirect(next_url(request, default))


def whole_number(text: str) -> int:
    """Of a hidden field. Anything else gives 0, which is no record's key or revision."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0
