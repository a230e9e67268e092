from django.urls import URLPattern, include, path, register_converter
from django.urls.converters import StringConverter

from depot.api.availability import Availability
from depot.api.changes import ChangeFeed
from depot.api.index import Index, no_such_route
from depot.api.records.views import RecordDetail, RecordList
from depot.api.reports import ReportIndex, ReportRows
from depot.api.schema.views import browser, schema
from depot.api.visits.actions import ACTIONS, ReleaseDays
from depot.api.visits.creating import Visits
from depot.api.visits.views import VisitDetail
from depot.reports import all_reports
from fleet.access import role_to_write
from fleet.records import KINDS, Kind


class Anything(StringConverter):
    """A sender's id may hold slashes and line breaks; Django's `path` stops at the latter."""

    regex = r"[\s\S]+"


register_converter(Anything, "anything")


def _record_routes(kind: Kind) -> list[URLPattern]:
    options = {"kind": kind, "role_to_change": role_to_write(kind.name)}
    return [
        path(f"{kind.name}/", RecordList.as_view(**options)),
        path(f"{kind.name}/<anything:id>/", RecordDetail.as_view(**options)),
    ]


version_1 = [
    path("", Index.as_view()),
    *(route for kind in KINDS.values() for route in _record_routes(kind)),
    path("changes/", ChangeFeed.as_view()),
    path("reports/", ReportIndex.as_view()),
    *(
        path(f"reports/{name}/", ReportRows.as_view(report=report))
        for name, report in sorted(all_reports().items())
    ),
    path("availability/", Availability.as_view()),
    path("visits/", Visits.as_view()),
    path("visits/release/", ReleaseDays.as_view()),
    path("visits/<str:id>/", VisitDetail.as_view()),
    *(path(f"visits/<str:id>/{name}/", action.as_view()) for name, action in ACTIONS.items()),
    path("<anything:rest>", no_such_route),
]

urlpatterns = [
    path("v1/", include(version_1)),
    path("schema/", schema, name="api-schema"),
    path("docs/", browser, name="api-docs"),
]
