import re

import pytest

pytestmark = pytest.mark.django_db


def menu(client, path="/vehicles/"):
    """The links in sight, and those behind a closed fold."""
    nav = re.search(r'<nav id="menu".*?<div class="account">', client.get(path).text, re.S)[0]
    closed = r"<details>.*?</details>"
    links = re.compile(r'href="([^"]+)"').findall
    return links(re.sub(closed, "", nav, flags=re.S)), links("".join(re.findall(closed, nav, re.S)))


@pytest.mark.parametrize(("role", "first"), [("dispatcher", "/"), ("mechanic", "/jobs/")])
def test_the_floor_sees_five_entries_at_most(client_as, role, first):
    shown, folded = menu(client_as(role))
    assert shown[0] == first
    assert len(shown) <= 5
    assert folded == []


def test_the_studies_are_folded_until_one_is_open(client_as):
    client = client_as("admin")
    shown, folded = menu(client)
    assert len(shown) == 7
    assert {"/equipment/", "/trial/", "/people/"} <= set(folded)
    shown, folded = menu(client, "/trial/")
    assert "/equipment/" in shown
    assert "/people/" in folded


def test_a_viewer_is_offered_no_page_that_refuses_them(client_as):
    client = client_as("viewer")
    shown, folded = menu(client)
    assert [url for url in shown + folded if client.get(url, follow=True).status_code != 200] == []
