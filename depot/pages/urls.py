from django.urls import path

from depot.pages import reports, start

urlpatterns = [
    path("start/", start.start, name="start"),
    path("reports/", reports.report_list, name="reports"),
    path("reports/<slug:name>/", reports.report_page, name="report"),
]
