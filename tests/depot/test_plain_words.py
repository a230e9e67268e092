"""Daily pages use none of the papers' terms, and the engineer's pages explain those that they use."""

import html
import re

from django.utils.html import strip_tags

from depot.benchmarks.scale.pages import find_pages
from depot.operation.recompute import recompute
from depot.simulation import fill_depot
from reliability.terms import TERMS
from tests.depot.test_russian import CATALOGUE, entries, forms

JARGON = {name: term.pattern for name, term in TERMS.items()} | {
    "deviance removed": "[Dd]eviance",
    "lift": r"\b[Ll]ift\b",
}
NEVER = r"as_of|for want of time|[Ff]itments?\b|^Runs$"
ENGINEERS = re.compile(r"/(equipment/(\d|$)|accuracy|availability|economics|life-data|reports/.)")
# Its equipment form lets the engineer choose one, and says what that is.
ALLOWED = {
    ("life law", kind) for kind in ("records equipment", "add-record equipment", "edit-record equipment")
}


def words(page):
    """What the reader sees or hears: the text, the charts' captions, and descriptions."""
    described = re.findall(r'(?:aria-label|title|placeholder)="([^"]*)', page)
    charts = re.findall(r'"(?:text|name)": "([^"]*)', page)
    page = page.replace("low floor", "")  # a vehicle model
    text = strip_tags(re.sub(r"<script.*?</script>", "", page, flags=re.S).replace("<", " <"))
    return html.unescape(" ".join([*text.split(), *described, *charts]))


def is_explained(term, text):
    return re.search(rf"(?:{JARGON[term]})(?: life| removed|₁|\(L\))?(?::| is | and σ are )", text)


def test_a_term_stands_only_on_an_engineers_page_and_is_explained_there(depot, client_as):
    fill_depot(depot, vehicles=6, years=1, seed=1, regime=True, shifts=True)
    recompute(depot)
    admin = client_as("admin")
    pages = {name: url for name, url in find_pages(admin).items() if not url.startswith("/api/")}
    assert {"today", "plan", "shifts", "regime", "month", "vehicle", "visit", "settings"} <= pages.keys()
    wrong = []
    for name, url in pages.items():
        text = words(admin.get(url, follow=True).text)
        used = [term for term, pattern in JARGON.items() if re.search(pattern, text)]
        may_stand = ENGINEERS.match(url)
        wrong += [
            (url, term)
            for term in used
            if (term, name) not in ALLOWED and not (may_stand and is_explained(term, text))
        ]
    assert not wrong, str(wrong)


def test_no_message_uses_the_words_that_no_page_needs():
    texts = [re.sub(r"%\(\w+\)", "", text) for _, key in entries(CATALOGUE) for text in forms(key)]
    assert [text for text in texts if re.search(NEVER, text)] == []
