"""The rule alone. No test here connects or looks a name up."""

from ipaddress import ip_address

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depot.operation.deliveries.addresses import check_address, checked_url
from fleet.errors import Refused

LOOPBACK = [
    "127.0.0.1",
    "127.8.9.1",
    "[::1]",
    "[::ffff:127.0.0.1]",
    "LOCALHOST.",
    "a.localhost",
    "2130706433",
]
LINK_LOCAL = [
    "169.254.0.1",
    "[fe80::1]",
    "[::ffff:169.254.0.1]",
    "[64:ff9b::a9fe:1]",
    "[2002:a9fe:1::]",
    "0xa9fe0001",
]
NO_COMPUTER = ["0.0.0.0", "0", "[::]", "224.0.0.1", "255.255.255.255", "[ff02::1]"]


@pytest.mark.parametrize(
    "url",
    [
        "https://control.example.org/a?key=1",
        "http://10.0.0.5:8080/",
        "http://[fd12::1]/",
        "http://control_room/",
    ],
)
def test_names_and_the_depots_own_network_are_allowed(url):
    assert checked_url(f" {url}#part\n", loopback_allowed=False) == url


@pytest.mark.parametrize("host", LOOPBACK)
def test_loopback_needs_leave(host):
    assert checked_url(f"http://{host}/", loopback_allowed=True)
    with pytest.raises(Refused, match="depot webhook add"):
        checked_url(f"http://{host}/", loopback_allowed=False)


@pytest.mark.parametrize("host", LINK_LOCAL + NO_COMPUTER)
def test_some_addresses_are_never_allowed(host):
    with pytest.raises(Refused, match="Link-local" if host in LINK_LOCAL else "one computer"):
        checked_url(f"http://{host}/", loopback_allowed=True)


def test_a_resolved_address_may_name_its_interface():
    with pytest.raises(Refused, match="Link-local"):
        check_address(ip_address("fe80::1%eth0"), loopback_allowed=True)


@pytest.mark.parametrize(
    "url",
    ["", "example.org", "ftp://example.org", "http://", "http://a b/", "http://a..b/", "http://a:70000/",
     "http://a/\r\nX: 1", "http://[::1/", "http://a/" + "x" * 2000, "http://me:secret@example.org/"],
)  # fmt: skip
def test_what_is_no_address_is_refused_without_an_echo(url):
    with pytest.raises(Refused) as refusal:
        checked_url(url, loopback_allowed=True)
    assert refusal.value.field == "url" and "secret" not in refusal.value.reason


@given(st.text() | st.text("xn-.:[]%/@01fя", max_size=14))
def test_any_text_is_refused_or_stored_in_a_form_that_stays(text):
    try:
        stored = checked_url(f"http://{text}", loopback_allowed=False)
    except Refused:
        return
    assert checked_url(stored, loopback_allowed=False) == stored
