"""The papers' terms in plain words, for the engineer's pages. Daily pages use none of them."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils import translation
from django.utils.translation import gettext_lazy as _


class Term(NamedTuple):
    pattern: str  # how it stands in English text
    meaning: Any


TERMS = {
    "node": Term(
        r"\b[Nn]odes?\b", _("A node is one item of equipment on one vehicle, such as its front door.")
    ),
    "exposure": Term(
        r"\b[Ee]xposure\b",
        _("Exposure is the time or distance in service while records were kept, added up over the fleet."),
    ),
    "return share": Term(
        r"\b[Rr]eturn share\b", _("The return share is the part of incidents that were failures on the line.")
    ),
    "td": Term(
        r"\btd\b",
        _(
            "td is the published best interval between inspections: when a fault is likeliest to be there, "
            "and not yet a failure."
        ),
    ),
    "norm": Term(
        r"\b[Nn]orms?\b",
        _(
            "The norm is the longest interval that a service group allows. The regulation is how often the "
            "depot inspects today."
        ),
    ),
    "floor": Term(
        r"\b[Ff]loor\b",
        _("The floor is the shortest interval that lets equipment settle after an adjustment."),
    ),
    "P": Term(r"\bP\b(?!\()", _("P is the chance of running a whole period without a failure.")),
    "λ": Term("λ", _("λ is how often something breaks or stops.")),
    "μ": Term("μ", _("μ is how fast it is repaired: 1 over the mean repair time.")),
    "life law": Term(
        r"\b[Ll]ife laws?\b|\bLaw\b",
        _("A life law is a curve that says how the chance of a failure changes with age."),
    ),
    "censored": Term(
        r"\b[Cc]ensored\b",
        _("A censored life is one whose end was not seen: the part still runs, or came off sound."),
    ),
}


def meanings_in(labels: Iterable[Any]) -> list[Any]:
    """What the terms in these lazily translated labels mean, whatever the reader's language."""
    with translation.override("en"):
        text = "\n".join(map(str, labels))
    return [term.meaning for term in TERMS.values() if re.search(term.pattern, text)]
