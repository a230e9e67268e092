from collections.abc import Callable, Iterable
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.utils.urls import replace_query_param

from depot.api.endpoint import Endpoint
from depot.api.problems import Problem
from fleet.records.fields import Integer

USUAL_PAGE, LARGEST_PAGE = 100, 10_000

PAGE_SIZE = Integer("page_size", "Results on a page", default=USUAL_PAGE, minimum=1, maximum=LARGEST_PAGE)
PAGE = Integer("page", "The page, counted from 1", default=1, minimum=1, maximum=1e9)
PAGING = (PAGE, PAGE_SIZE)


def page_of(
    view: Endpoint, count: int, read: Callable[[slice], Iterable[Any]], **pinned: Any
) -> dict[str, Any]:
    """The page that the query asks for. `pinned` is added to the links to its neighbours."""
    number, size = view.query["page"], view.query["page_size"]
    start = (number - 1) * size
    if start and start >= count:
        raise Problem(404, _("There is no such page."))
    return {
        "count": count,
        "next": link(view, page=number + 1, **pinned) if start + size < count else None,
        "previous": link(view, page=number - 1, **pinned) if start else None,
        "results": list(read(slice(start, start + size))),
    }


def link(view: Endpoint, **changes: Any) -> str:
    url = view.request.build_absolute_uri()
    for name, value in changes.items():
        url = replace_query_param(url, name, value)
    return url
