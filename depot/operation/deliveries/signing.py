"""Secrets and signatures, by the Standard Webhooks specification."""

import hmac
import secrets
from base64 import b64decode, b64encode
from collections.abc import Iterable

PREFIX = "whsec_"


def new_secret() -> str:
    return PREFIX + b64encode(secrets.token_bytes(32)).decode()


def signed_headers(message_id: str, unix_seconds: int, body: bytes, keys: Iterable[str]) -> dict[str, str]:
    """With a signature for each secret in `keys`. A receiver needs only one of them to match."""
    content = f"{message_id}.{unix_seconds}.".encode() + body
    digests = (hmac.digest(b64decode(key.removeprefix(PREFIX)), content, "sha256") for key in keys)
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(unix_seconds),
        "webhook-signature": " ".join(f"v1,{b64encode(digest).decode()}" for digest in digests),
    }
