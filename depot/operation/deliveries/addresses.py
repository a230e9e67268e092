"""Where a webhook may lead. Nothing here connects or looks a name up."""

import re
import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from django.utils.translation import gettext as _
from httpx import URL, InvalidURL

from fleet.errors import Refused

Address = IPv4Address | IPv6Address

LONGEST_URL = 2000
HOST_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}\.?")
# Clouds that serve a machine's credentials outside the link-local ranges.
METADATA_SERVICES = {ip_address("fd00:ec2::254"), ip_address("100.100.100.200")}
THIS_NETWORK, NAT64 = ip_network("0.0.0.0/8"), ip_network("64:ff9b::/96")


def checked_url(text: str, *, loopback_allowed: bool) -> str:
    """The URL as it is stored. A host name is judged at each delivery, by what it then resolves to."""
    url = _parsed(text.strip())
    if url.userinfo:
        raise Refused(_("Leave out the login and password: the signature tells who is sending."), "url")
    if address := _address_in(url.raw_host.decode().rstrip(".")):
        check_address(address, loopback_allowed=loopback_allowed)
    return str(url)


def check_address(address: Address, *, loopback_allowed: bool) -> None:
    """Private networks are allowed, since that is where a control room is."""
    address = _unwrapped(address)
    if address.is_loopback:
        if not loopback_allowed:
            message = _("An address of the server itself can be added only there, with `depot webhook add`.")
            raise Refused(message, "url")
    elif address.is_link_local or address in METADATA_SERVICES:
        raise Refused(_("Link-local addresses and a cloud's metadata service are not allowed."), "url")
    elif address.is_multicast or address.is_reserved or address in THIS_NETWORK:
        raise Refused(_("This is not the address of one computer."), "url")


def _parsed(text: str) -> URL:
    try:
        url = URL(text).copy_with(fragment=None)
        has_host = ":" in url.host or HOST_NAME.fullmatch(url.raw_host.decode())
        has_port = url.port is None or 0 < url.port < 1 << 16
        if url.scheme in ("http", "https") and has_host and has_port and len(str(url)) <= LONGEST_URL:
            return url
    except (InvalidURL, ValueError):
        pass
    message = _("Give an address such as https://control.example.org/hooks, of at most %(limit)d characters.")
    raise Refused(message % {"limit": LONGEST_URL}, "url")


def _address_in(host: str) -> Address | None:
    if host == "localhost" or host.endswith(".localhost"):
        return IPv4Address("127.0.0.1")
    if ":" in host:
        return IPv6Address(host)
    try:
        # As the resolver does, it reads 2130706433 and 0x7f.1 as 127.0.0.1.
        return IPv4Address(socket.inet_aton(host))
    except OSError:
        return None


def _unwrapped(address: Address) -> Address:
    """The IPv4 address that an IPv6 one stands for, if it does."""
    if isinstance(address, IPv4Address):
        return address
    if address in NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or IPv6Address(address.packed)
