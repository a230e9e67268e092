"""The questions that no record can answer, on one screen before the first plan."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from depot.pages.questions_form import QuestionsForm, ended_log
from depot.workshop.draft import is_draft
from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.records.overtaking import opened_at
from fleet.views.shortcuts import go_back


@requires(Role.PLANNER)
def first_plan(request: DepotRequest) -> HttpResponse:
    """Leads from a load to the plan, by way of the questions if any are open."""
    return redirect("questions" if is_draft(request.depot) or ended_log(request.depot) else "plan")


@requires(Role.PLANNER)
def questions(request: DepotRequest) -> HttpResponse:
    form = QuestionsForm(request.depot, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            form.save(request.who, opened_at(request))
        except Refused as problem:
            form.add_error(None, problem.reason)
        else:
            # A message would keep the plan from showing its new results by itself.
            if not form.whole:
                messages.success(request, _("Saved."))
            return go_back(request, reverse("plan"))
    return render(request, "pages/questions.html", {"form": form, "draft": is_draft(request.depot)})
