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
# A word that also names a part (“wash pump”, “линейный контактор”) counts only alone, between ^ and $.
_RULES = (
    (
        Meaning.LEFT_OUT,
        r"non ?targe?t?|accidents?|collisions?|vandal\w*|graffiti|theft|damage in operation|abuse|misuse|"
        r"user caused|disaster|recalls?|campaign|retrofit|management request|sale preparation|^pis|"
        r"non mechanical|diversion|held by|general delay|late (leaving|entering)|off route|"
        r"emergency services|^(crash|modifications?|upgrade|capital|sale|disposal|wash(ing)?|cleaning|"
        r"(re)?fuell?ing|cancell?ed|investigation|security|operations|overhead( pantograph| wires?)?)$|"
        r"дтп|столкновени\w+|вандал\w+|хищени\w+|модернизаци\w+|по вине|по болезни|по эксплуатационным|"
        r"^(мойка|уборка|заправка|отмен\w+)$",
    ),
    (
        Meaning.FINDING,
        r"findings?|(found|defects?|repairs?) (at|on|in|during|from) (pmi?|inspection)|"
        r"(pmi?|inspection) (defects?|repairs?|follow ?up)|"
        r"(выявлен|обнаружен)\w* (при|на) (то|осмотре)|по результатам (то|осмотра)",
    ),
    (
        Meaning.FAILURE,
        r"road ?(calls?|side)|break ?downs?|broke down|tow(ed|ing| in)|change ?offs?|service calls?|"
        r"(road|line|service|mechanical) failures?|^(failures?|tow|mechanical|pm01)$|"
        r"возвраты?|сходы?(?! развал)|отказы?|буксировка|на линии|линейный ремонт",
    ),
    (
        Meaning.REPORT,
        r"(driver|operator)s?( s)? (report|defect|request|complaint|write ?up)\w*|reported by driver|dvir|"
        r"defect (card|report)s?|pre ?trip|заявк\w+|заявочн\w+|(на|при) выпуске",
    ),
    (
        Meaning.REPLACEMENT,
        r"(?<!non )(planned|scheduled|prevent(at)?ive) (replacement|change ?out)s?|плановая замена",
    ),
    (
        Meaning.FAULT,
        r"faults?|defects?|wear|warranty|rework|corrective|reactive|^cm$|(un|non ?|not )(scheduled|planned)|"
        r"(?<!planned )(?<!scheduled )repairs?|неисправност\w+|дефект\w*|износ|гаранти\w+|^тр|"
        r"(?<!плановый )ремонт|(вне|не)планов\w+",
    ),
    (
        # “PM02” and “PM13” are a firm's own order types, not always preventive. “ТО” may be typed in Latin.
        Meaning.SERVICE,
        r"pmi?(?! 0\d|\d\d\b)( ?([a-e]|\d+k?))?|prevent(at)?ive|scheduled|planned|periodic|routine|"
        r"servicing|"
        r"(?<!of )(?<!in )(?<!into )(?<!to )services?( \w| \d+k?)?$|inspect(ions?)?(?! hatch| cover)|^mot|"
        r"annual test|^[тt][оo] ?\d+|^(то|ео|со$)|(тех)?осмотр|(тех)?обслуживание|планов\w+|регламент\w*|"
        r"ревизия",
    ),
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
    return next((meaning for meaning, rule in _COMPILED if rule.search(words)), None)
