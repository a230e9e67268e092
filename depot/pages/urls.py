from django.urls import path

from depot.pages import interval, questions, reports, start, trial, vehicle, vehicles
from depot.pages.month.listings import LISTINGS
from depot.pages.month.views import month_page, month_records
from depot.pages.regime import due, editing, worth, year

urlpatterns = [
    path("start/", start.start, name="start"),
    path("start/plan/", questions.first_plan, name="first-plan"),
    path("equipment/safety/", questions.questions, name="questions"),
    path("search/", vehicles.search, name="search"),
    path("vehicles/", vehicles.vehicle_list, name="vehicles"),
    path("vehicles/<int:pk>/", vehicle.vehicle_page, name="vehicle"),
    path("vehicles/<int:pk>/schedule/", vehicle.vehicle_sheet, name="vehicle-sheet"),
    path("equipment/<int:pk>/", interval.interval_tab, name="equipment-type"),
    path("regime/", editing.regime, name="regime"),
    path("regime/noted/", editing.count_noted, name="count-noted"),
    path("regime/due/", due.due_page, name="packages-due"),
    path("regime/year/", year.year_page, name="regime-year"),
    path("regime/worth/", worth.worth_page, name="regime-worth"),
    path("month/", month_page, name="month"),
    *(path(f"month/{name}/", month_records, {"name": name}, name=f"month-{name}") for name in LISTINGS),
    path("trial/", trial.trial_page, name="trial"),
    path("trial/start/", trial.start_trial, name="start-trial"),
    path("trial/stop/", trial.stop_trial, name="stop-trial"),
    path("reports/", reports.report_list, name="reports"),
    path("reports/<slug:name>/", reports.report_page, name="report"),
]
