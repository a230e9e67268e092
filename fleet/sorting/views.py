"""The page on which a planner sorts incidents, a group of like notes at a time."""

from string import ascii_lowercase
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.models import Change, Depot, EquipmentType, Incident
from fleet.names import CATCH_ALLS, UNSORTED, fold
from fleet.records import Batch, changing
from fleet.records.undo import undo
from fleet.sorting.catalogue import type_called
from fleet.sorting.phrases import phrase_of
from fleet.sorting.pile import Group, Pile, guess_again, sort_incidents, waiting

# N, S and U are the page's own: new type, skip and undo.
KEYS = "1234567890" + "".join(letter for letter in ascii_lowercase if letter not in "nsu")
SHOWN_SPELLINGS = 300
SHOWN_GROUPS = 12
SHOWN_WORDS = 30
LAST_SORTING = "last_sorting"


@requires(Role.PLANNER)
def sorting_page(request: DepotRequest) -> HttpResponse:
    guessed = "guessed" in request.GET
    if request.method == "POST":
        try:
            _act(request, guessed)
        except Refused as problem:
            messages.error(request, problem.reason)
        return redirect(request.get_full_path())
    pile, skipped = Pile(waiting(request.depot, guessed)), _skipped(request.GET)
    groups, sought = pile.groups(), pile.holding(request.GET.get("word", ""))
    if skipped >= len(groups):
        skipped = 0
    group = sought or next(iter(groups[skipped:]), None)
    types = list(EquipmentType.objects.filter(depot=request.depot).exclude(key__in=CATCH_ALLS).order_by("pk"))
    later = skipped + (sought is None)
    context = {
        "guessed": guessed,
        "total": Incident.objects.filter(depot=request.depot).count(),
        "unsorted_count": waiting(request.depot).count(),
        "guessed_count": waiting(request.depot, guessed=True).count(),
        "types": types,
        "keyed": _keyed(request.depot, types),
        "later": list(enumerate(groups[later : later + SHOWN_GROUPS], later)),
        "skip": later,
        "lacking": [] if guessed else pile.lacking_types(request.depot),
        "words": pile.common_words(SHOWN_WORDS),
        "last": request.depot.changes.filter(pk=request.session.get(LAST_SORTING, 0), undone_at=None).first(),
    }
    if group:
        context |= _group_context(group, types, request.GET["word"].strip() if sought else "")
    return render(request, "sorting/sorting.html", context)


def _skipped(query: QueryDict) -> int:
    text = query.get("skip", "")
    return int(text) if text.isdecimal() and len(text) < 9 else 0


def _keyed(depot: Depot, types: list[EquipmentType]) -> list[tuple[str, EquipmentType]]:
    """In the order of their making, so that a new type moves no other's key. Of too many, the most used."""
    if len(types) > len(KEYS):
        uses = dict(Incident.objects.filter(depot=depot).values_list("equipment").annotate(Count("pk")))
        most = set(sorted(types, key=lambda kind: -uses.get(kind.pk, 0))[: len(KEYS)])
        types = [kind for kind in types if kind in most]
    return list(zip(KEYS, types, strict=False))


def _group_context(group: Group, types: list[EquipmentType], word: str) -> dict[str, Any]:
    shown = group._replace(spellings=group.spellings[:SHOWN_SPELLINGS])
    return {
        "group": shown,
        "unshown": group.incidents - shown.incidents,
        "word": word,
        "new_name": (word or group.title)[:60].capitalize(),
        "guess": next((kind for kind in types if kind.pk == group.equipment_id), None),
    }


def _act(request: DepotRequest, guessed: bool) -> None:
    if "undo" in request.POST:
        if last := request.depot.changes.filter(pk=request.session.pop(LAST_SORTING, 0)).first():
            undo(request.depot, last.pk, request.who)
            messages.success(request, _("The change has been undone."))
        return
    with changing(request.depot, request.who, Change.Source.FORM, _("Sorting")) as batch:
        if "guess" in request.POST:
            for name in filter(str.strip, request.POST.getlist("add")):
                type_called(batch, name)
            notice = _("Incidents whose type changed: %(count)d.") % {"count": guess_again(batch)}
        else:
            notice = _sort_group(batch, request.POST, guessed)
    if batch.counts:
        request.session[LAST_SORTING] = batch.change.pk
    messages.success(request, notice)


def _sort_group(batch: Batch, data: QueryDict, guessed: bool) -> str:
    phrases, code = set(data.getlist("phrase")), data.get("type", "")
    name = code or data.get("name", "").strip()
    if not phrases or not name or fold(name) == UNSORTED:
        raise Refused(_("Tick at least one note, and name a type."))
    if code and fold(code) not in batch.lookup.ids("equipment"):
        raise Refused(_("No such equipment type in this depot."))
    pk = type_called(batch, name, inspected="uninspected" not in data)
    incidents = waiting(batch.depot, guessed)
    done, left = sort_incidents(batch, incidents, lambda note: phrase_of(note) in phrases, pk)
    uncarried = _("Left as they were, because the vehicle's model does not carry that type: %(count)d.")
    if not done:
        raise Refused(uncarried % {"count": left} if left else _("These have been sorted already."))
    values = {"equipment": EquipmentType.objects.get(pk=pk), "count": done}
    notice = _("Sorted into “%(equipment)s”: %(count)d.") % values
    return f"{notice} {uncarried % {'count': left}}" if left else notice
