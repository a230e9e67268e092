"""One attempt to hand a message to its receiver."""

import socket
import ssl
import time
from functools import cache
from ipaddress import ip_address
from typing import NamedTuple

import httpx

from depot.operation.deliveries.addresses import check_address
from depot.operation.deliveries.models import Delivery, Webhook
from depot.operation.deliveries.signing import signed_headers
from fleet.errors import Refused

Failure = Delivery.Failure

TIMEOUT = httpx.Timeout(15, connect=5)


class Answer(NamedTuple):
    failure: str = ""  # empty: delivered
    status_code: int | None = None


def post(webhook: Webhook, delivery: Delivery) -> Answer:
    url, body = httpx.URL(webhook.url), delivery.body.encode()
    try:
        addresses = _allowed_addresses(url, webhook.loopback_allowed)
    except Refused:
        return Answer(Failure.ADDRESS)
    except OSError:
        return Answer(Failure.NAME)
    keys = [webhook.secret, webhook.old_secret] if webhook.signs_with_old_secret else [webhook.secret]
    headers = signed_headers(delivery.message_id, int(time.time()), body, keys)
    for address in addresses:
        answer = _post_to(address, url, headers, body)
        if answer.status_code:
            break
    return answer


def _allowed_addresses(url: httpx.URL, loopback_allowed: bool) -> list[str]:
    found = socket.getaddrinfo(url.raw_host, None, type=socket.SOCK_STREAM)
    addresses = list(dict.fromkeys(str(place[0]) for *_kind, place in found))
    for address in addresses:
        check_address(ip_address(address), loopback_allowed=loopback_allowed)
    return addresses


def _post_to(address: str, url: httpx.URL, headers: dict[str, str], body: bytes) -> Answer:
    """To the very address that was checked: a second look-up of the name could give another."""
    request = httpx.Request(
        "POST",
        url.copy_with(host=address),
        headers={
            "Host": url.netloc.decode(),
            "Content-Type": "application/json",
            "User-Agent": "depot-planner",
            **headers,
        },
        content=body,
        extensions={"sni_hostname": url.raw_host.decode(), "timeout": TIMEOUT.as_dict()},
    )
    try:
        # A bare transport knows no proxy, follows no redirect, logs no URL and reads no answer's body.
        with httpx.HTTPTransport(verify=_trusted_issuers()) as transport:
            response = transport.handle_request(request)
    except httpx.TimeoutException:
        return Answer(Failure.TIMEOUT)
    except httpx.TransportError as error:
        untrusted = "CERTIFICATE_VERIFY_FAILED" in str(error)
        return Answer(Failure.CERTIFICATE if untrusted else Failure.CONNECTION)
    failure = "" if response.is_success else Failure.REDIRECT if response.is_redirect else Failure.STATUS
    return Answer(failure, response.status_code)


@cache
def _trusted_issuers() -> ssl.SSLContext:
    """The system's, so that a depot can add its own."""
    return ssl.create_default_context()
