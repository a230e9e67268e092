"""The page that ranks fault codes."""

from django.http import HttpResponse
from django.shortcuts import render

from fleet.access import DepotRequest, Role, requires
from fleet.views.shortcuts import paged
from reliability.alerts.stored import open_warnings, ranking_of
from reliability.alerts.words import VERDICTS, lead_text
from reliability.results import published_run

TALLIES_SHOWN = 7


@requires(Role.VIEWER)
def fault_codes(request: DepotRequest) -> HttpResponse:
    run = published_run(request)
    ranking = ranking_of(run)
    watched = [pair for pair in ranking.pairs if pair.foretells]
    codes = {pair.code for pair in watched}
    others = [pair for pair in ranking.pairs if not pair.foretells]
    noise = {pair.code for pair in others if (pair.ruled or pair.verdict) == "noise"} - codes
    page = paged(request, others)
    context = {
        "ranking": ranking,
        "watched": [(pair, lead_text(pair.lead_days) if pair.lead_days else "") for pair in watched],
        "watched_codes": len(codes),
        "noise_codes": len(noise),
        "unclear_codes": len({pair.code for pair in others} - codes - noise) + ranking.rare_codes,
        "warnings": len(open_warnings(run)),
        "page": page,
        "others": [(pair, VERDICTS[pair.verdict]) for pair in page],
        "tallies": request.depot.alert_tallies.order_by("-day", "who")[:TALLIES_SHOWN],
    }
    return render(request, "alerts/codes.html", context)
