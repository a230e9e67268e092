"""The diagram builder. The draft travels in the form, so nothing is stored until it is saved."""

import json
from copy import deepcopy
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from fleet.access import DepotRequest, Role, requires
from fleet.errors import Refused
from fleet.figures import figure
from fleet.tables import Table, download
from reliability.studies.blocks import (
    LISTS,
    MOST_BYTES,
    Block,
    Path,
    check_diagram,
    kind_of,
    number_of,
    read_diagram,
    walk,
)
from reliability.studies.editing import MOVES, become, block_at, new_block
from reliability.studies.examples import EXAMPLES, own_vehicle
from reliability.studies.systems import (
    KIND_LABELS,
    SystemsStudy,
    availability_text,
    block_name,
    numbered_name,
)
from reliability.views.studies.block_drawing import Drawing
from reliability.views.studies.block_form import BlockForm
from reliability.views.studies.frame import (
    edited_scenario,
    facts_of,
    save_as_posted,
    scenario_of,
    study_frame,
)
from reliability.views.studies.marks import ranking

LISTED_BLOCKS, MOST_BARS = 100, 10


@requires(Role.VIEWER)
def builder(request: DepotRequest) -> HttpResponseBase:
    draft = Draft(request)
    try:
        if request.method != "POST":
            draft.open()
        elif answer := draft.act():
            return answer
    except Refused as problem:
        draft.refusal = problem.reason
    return render(request, "studies/systems.html", draft.context())


class Draft:
    def __init__(self, request: DepotRequest) -> None:
        self.request, self.facts = request, facts_of(request)
        self.root: Block = new_block()
        self.path: Path = ()
        self.previous = request.POST.get("previous", "")
        self.opened = edited_scenario(request, SystemsStudy, request.POST.get("from"))
        self.unsaved = "unsaved" in request.POST
        self.form: BlockForm | None = None
        self.refusal = self.note = ""

    def open(self) -> None:
        query = self.request.GET
        self.opened = scenario_of(self.request, SystemsStudy, query.get("scenario"))
        if self.opened:
            self.root = self.opened.inputs
        elif "example" in query:
            if query["example"] not in EXAMPLES:
                raise Http404
            example = EXAMPLES[query["example"]]
            self.root, self.note = example.build(), example.note
        elif "new" not in query:
            own = own_vehicle(self.facts)
            self.root = own or EXAMPLES["trams"].build()
            self.note = (
                _("Each equipment type with logged downtime, in series. Only failures count here.")
                if own
                else _(
                    "No data on your equipment's downtime yet, so this is an example: the trams of Oradea."
                )
            )

    def act(self) -> HttpResponseBase | None:
        """Whichever button is pressed, what was typed for the selected block is applied first."""
        posted = self.request.POST
        self.root = read_diagram(posted.get("diagram", ""))
        self._select(posted.get("selected", ""))
        action = posted.get("do", "")
        if action == "undo":
            self._replace(read_diagram(self.previous))
        elif action == "load":
            self._load()
        elif self._edit(action):
            self._select(posted.get("select", number_of(self.path)))
            return self._deliver(action)
        return None

    def _select(self, number: str) -> None:
        self.path = next((path for path, _block in walk(self.root) if number_of(path) == number), ())

    def _replace(self, root: Block, path: Path = ()) -> None:
        if root != self.root:
            self.previous, self.unsaved = _packed(self.root), True
        self.root, self.path = root, path

    def _load(self) -> None:
        if not (file := self.request.FILES.get("file")):
            raise Refused(_("Choose a file first."))
        self._replace(read_diagram(file.read(MOST_BYTES + 1)))

    def _edit(self, action: str) -> bool:
        root = deepcopy(self.root)
        block = block_at(root, self.path)
        if action != "remove":
            self.form = BlockForm(block, self.facts, self.request.POST)
            if (edited := self.form.edited()) is None:
                return False
            become(block, edited)
        path = MOVES[action](root, self.path) if action in MOVES else self.path
        check_diagram(root)
        self._replace(root, path)
        self.form = None
        return True

    def _deliver(self, action: str) -> HttpResponseBase | None:
        if action == "save":
            scenario = save_as_posted(self.request, SystemsStudy, self.root, self.opened)
            messages.success(self.request, _("Saved as “%(name)s”.") % {"name": scenario.name})
            return redirect(f"{self.request.path}?scenario={scenario.pk}")
        if action == "json":
            text = json.dumps(self.root, ensure_ascii=False, indent=2) + "\n"
            headers = {"Content-Disposition": 'attachment; filename="diagram.json"'}
            return HttpResponse(text, content_type="application/json", headers=headers)
        if action in ("csv", "xlsx") and not (study := SystemsStudy(self.facts, self.root)).problem:
            return download(Table(study.name, study.columns, study.rows()), action)
        return None

    def context(self) -> dict[str, Any]:
        study = SystemsStudy(self.facts, self.root)
        diagram = None if study.problem else study.diagram
        block = block_at(self.root, self.path)
        context = study_frame(self.request, SystemsStudy) | {
            "draft": self,
            "study": study,
            "opened": self.opened,
            "unsaved": self.unsaved,
            "packed": _packed(self.root),
            "drawing": Drawing(self.root, diagram).piece,
            "examples": EXAMPLES,
            "selected": number_of(self.path),
            "holds_list": kind_of(block) in LISTS,
            "form": self.form or BlockForm(block, self.facts),
            "assumed": any(each.get("assumed") for _path, each in walk(self.root)),
            **self._outline(study),
        }
        return context | (_answer(study) if diagram else {})

    def _outline(self, study: SystemsStudy) -> dict[str, Any]:
        """The part of the list of blocks that holds the selected one."""
        places = list(walk(self.root))
        first = [path for path, _block in places].index(self.path) // LISTED_BLOCKS * LISTED_BLOCKS
        after, rows = first + LISTED_BLOCKS, []
        for index, (path, block) in enumerate(places[first:after], first):
            row = {"block": number_of(path), "indent": min(len(path), 8)}
            if not study.problem:
                each = study.diagram.blocks[index]
                row |= each.row() | {"availability": availability_text(each.flow)}
            rows.append(row | {"name": block_name(block), "kind": KIND_LABELS[kind_of(block)]})
        return {
            "outline": rows,
            "earlier": number_of(places[first - 1][0]) if first else "",
            "later": number_of(places[after][0]) if after < len(places) else "",
        }


def _packed(root: Block) -> str:
    return json.dumps(root, ensure_ascii=False, separators=(",", ":"))


def _answer(study: SystemsStudy) -> dict[str, Any]:
    top = study.diagram.ranked[:MOST_BARS]
    names = [numbered_name(each) for each in top]
    return {
        "headlines": study.headlines()[:-1],
        "availability": availability_text(study.diagram.whole),
        "best": top
        and {
            "name": block_name(top[0].block),
            "number": number_of(top[0].path),
            "hours": figure(top[0].hours_saved),
        },
        "bars": top and ranking(names, [each.hours_saved for each in top], _("Hours a year saved")),
    }
