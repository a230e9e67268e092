"""A report for each study: its answer from the records alone, then one for each saved scenario."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.tables import Column
from reliability.models import Run
from reliability.reports import Report
from reliability.studies import STUDIES
from reliability.studies.facts import Facts
from reliability.studies.study import Study


def study_rows(kind: type[Study], run: Run) -> Iterator[dict[str, Any]]:
    facts = Facts(run.depot, run)
    blank = dict.fromkeys(column.key for column in kind.columns)
    saved = run.depot.scenarios.filter(study=kind.name).order_by("pk").values_list("name", "inputs")
    unchanged: tuple[str | None, Any] = None, {}
    for name, inputs in [unchanged, *saved]:
        study = kind(facts, inputs)
        for row in [blank] if study.problem else study.rows():
            yield {"scenario": name, **row, "problem": study.problem or None}


REPORTS = [
    Report(
        kind.name,
        kind.title,
        kind.description,
        [Column("scenario", _("Scenario")), *kind.columns, Column("problem", _("Why there is no answer"))],
        partial(study_rows, kind),
        words={key: words.get for key, words in kind.words.items()},
    )
    for kind in STUDIES.values()
]
