from datetime import date

from django.urls import path, register_converter

from depot.workshop.views import (
    closing,
    composing,
    dispatching,
    ical,
    late,
    order_list,
    plan,
    pull_out,
    sheets,
    today,
    visits,
    week,
    what_if,
)
from depot.workshop.views.floor import job_card, job_list


class DayConverter:
    regex = r"\d{4}-\d{2}-\d{2}"

    def to_python(self, value: str) -> date:
        return date.fromisoformat(value)

    def to_url(self, value: date | str) -> str:
        return str(value)


register_converter(DayConverter, "plan_day")

urlpatterns = [
    path("", today.today, name="today"),
    path("today/log/", dispatching.log_incident, name="log-incident"),
    path("today/repaired/<int:pk>/", dispatching.mark_repaired, name="mark-repaired"),
    path("today/defer/<int:pk>/", dispatching.defer_defect, name="defer-defect"),
    path("today/end-hold/<int:pk>/", dispatching.end_hold, name="end-hold"),
    path("today/release/<int:pk>/", dispatching.release_vehicle, name="release-vehicle"),
    path("today/release/<int:pk>/withdraw/", dispatching.withdraw_release, name="withdraw-release"),
    path("today/pull-out/", pull_out.pull_out, name="pull-out"),
    path("shifts/", week.week, name="shifts"),
    path("shifts/<plan_day:day>/", week.shift_sheet, name="shift-sheet"),
    path("plan/", plan.plan, name="plan"),
    path("plan/what-if/", what_if.what_if, name="what-if"),
    path("plan/plan.ics", ical.plan_calendar, name="plan-calendar"),
    path("plan/late/", late.late_work, name="late-work"),
    path("plan/release/", plan.release_days, name="release-days"),
    path("plan/day/<plan_day:day>/", plan.plan_day, name="plan-day"),
    path("plan/day/<plan_day:day>/sheets/", sheets.day_sheets, name="day-sheets"),
    path("plan/visit/<int:vehicle_pk>/<plan_day:day>/", visits.visit, name="visit"),
    path("jobs/", job_list.job_list, name="jobs"),
    path("jobs/<int:pk>/", job_card.job_card, name="job-card"),
    path("jobs/<int:pk>/report/", job_card.report_job, name="report-job"),
    path("jobs/<int:pk>/finish/", job_card.finish_order, name="finish-order"),
    path("work-orders/", order_list.order_list, name="work-orders"),
    path("work-orders/<int:pk>/", visits.work_order, name="work-order"),
    path("work-orders/new/", composing.new_order, name="new-order"),
    path("work-orders/<int:pk>/jobs/", composing.change_jobs, name="change-jobs"),
    path("work-orders/<int:pk>/reopen/", composing.reopen_order, name="reopen-order"),
    path("work-orders/<int:pk>/close/", closing.close_order, name="close-order"),
    path("work-orders/<int:pk>/sheet/", sheets.order_sheet, name="order-sheet"),
]
