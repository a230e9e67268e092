"""What depots' words for a piece of work usually mean. The lists are model-made."""

import re

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from fleet.importing.matching import plain_words


class Meaning(TextChoices):
    SERVICE = "service", _("A service or inspection")
    REPLACEMENT = "replacement", _("A planned replacement")
    FAULT = "fault", _("A fault, mended in the depot")
    FINDING = "finding", _("A fault found at an inspection")
    REPORT = "report", _("A fault reported by the driver")
    FAILURE = "failure", _("A failure on the line")
    LEFT_OUT = "", _("Leave these rows out")


STORED_MEANINGS = tuple((value, label) for value, label in Meaning.choices if value)

# Matched against whole words in lower case. The first that fits counts: “road call, accident” is left out.
_RULES = (
    (
        Meaning.LEFT_OUT,
        r"non ?targe?t?|accidents?|collisions?|crash|vandal\w*|graffiti|theft|damage in operation|abuse|"
        r"misuse|user caused|disaster|recalls?|campaign|modifications?|retrofit|upgrade|capital|"
        r"management request|sale|disposal|pis|wash(ing)?|cleaning|(re)?fuell?ing|cancell?ed|"
        r"non mechanical|investigation|diversion|held by|general delay|late (leaving|entering)\w*|off route|"
        r"emergency services|security|operations|overhead|"
        r"дтп|столкновени\w+|вандал\w+|хищени\w+|мойка|уборка|заправка|модернизаци\w+|отмен\w+|"
        r"по вине \w+|по болезни|по эксплуатационным \w+",
    ),
    (
        Meaning.FINDING,
        r"findings?|(found|defects?|repairs?) (at|on|in|during|from) (pmi?|inspection|service)|"
        r"(pmi?|inspection|service) (defects?|repairs?|follow ?up)|"
        r"(выявлен|обнаружен)\w* (при|на) (то|осмотре)|по результатам (то|осмотра)",
    ),
    (
        Meaning.FAILURE,
        r"road ?(calls?|side)|break ?downs?|broke down|failures?|tow(ed|ing)?|change ?offs?|service calls?|"
        r"^mechanical$|^pm01$|возврат\w*|сход\w*|отказ\w*|буксир\w*|линейн\w+|на линии|аварийн\w+",
    ),
    (
        Meaning.REPORT,
        r"(driver|operator)s?( s)? (report|defect|request|complaint|write ?up)\w*|reported by \w+|dvir|"
        r"defect (card|report)s?|pre ?trip|заявк\w+|заявочн\w+|(на|при) выпуске",
    ),
    (
        Meaning.REPLACEMENT,
        r"(planned|scheduled|preventat?ive|preventive) (replacement|change ?out)s?|плановая замена",
    ),
    (
        Meaning.FAULT,
        r"faults?|defects?|wear|warranty|rework|неисправност\w+|дефект\w*|износ|гаранти\w+",
    ),
)
# Says that something was mended, but not what called for it.
_REPAIR = re.compile(
    r"\b(repairs?|corrective|cm|reactive|(un|non ?|not )(scheduled|planned)|ремонт|тр|(вне|не)планов\w+)\b"
)
# “PM01” and its like are a firm's own order types, not always preventive. “TO-1” is often typed in Latin.
_SERVICE = re.compile(
    r"\b(pmi?(?! ?0\d)( ?([a-e]|\d+k?))?|prevent(at)?ive|scheduled|planned|periodic|routine|servic(es?|ing)|"
    r"inspect(ions?)?|mot|annual test|[тt][оo] ?\d+|^то|ео|^со$|(тех)?осмотр|(тех)?обслуживание|планов\w+|"
    r"регламент\w*|ревизи\w+)\b"
)
_COMPILED = [(meaning, re.compile(rf"\b({words})\b")) for meaning, words in _RULES]


def propose(kind: str, reason: str = "") -> Meaning | None:
    """None where the words say nothing.

    (“PM”, “Accident”) is a service, (“Repair”, “Road call”) a failure, (“Repair”, “Inspection”) a finding.
    """
    first, second = _meaning_of(kind), _meaning_of(reason)
    if is_final(kind):
        return first
    if second is Meaning.LEFT_OUT:
        return second
    if first not in (None, Meaning.FAULT) or second is None:
        return first
    return Meaning.FINDING if first is Meaning.FAULT and second is Meaning.SERVICE else second


def is_final(kind: str) -> bool:
    """Whether the word leaves a second column nothing to decide."""
    planned_or_out = (Meaning.SERVICE, Meaning.REPLACEMENT, Meaning.LEFT_OUT)
    return bool(kind) and (kind.casefold() in Meaning.values or _meaning_of(kind) in planned_or_out)


def _meaning_of(text: str) -> Meaning | None:
    words = " ".join(plain_words(text[:200]))
    if words and words in Meaning.values:
        return Meaning(words)
    for meaning, rule in _COMPILED:
        if rule.search(words):
            return meaning
    if _REPAIR.search(words) and not re.search(r"\b(planned|scheduled|планов\w+) (repair|ремонт)", words):
        return Meaning.FAULT
    return Meaning.SERVICE if _SERVICE.search(words) else None
