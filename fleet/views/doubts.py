"""Asks about doubtful values before a form's write is committed. "parts/doubts.html" shows them."""

from hashlib import blake2b
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.models import Reading
from fleet.records import READINGS, Batch, save
from fleet.records.doubts import doubts_about


class Unanswered(Refused):
    """The page shows the questions, and needs no other message."""


class Doubts:
    """A tick answers one question about one value, so a value that is typed anew is asked about anew."""

    def __init__(self, posted: Any) -> None:
        self.ticked = set(posted.getlist("checked")) if posted else set()
        self.asked: list[dict[str, Any]] = []

    def ask(self, batch: Batch) -> None:
        """After the writing, inside its batch. A reading that was vouched for is stored as confirmed."""
        doubts = doubts_about(batch)
        for text in dict.fromkeys(doubt.text for doubt in doubts):
            key = blake2b(text.encode(), digest_size=8).hexdigest()
            self.asked.append({"text": text, "key": key, "ticked": key in self.ticked})
        if not all(question["ticked"] for question in self.asked):
            raise Unanswered(_("Nothing was stored yet."))
        for doubt in doubts:
            if isinstance(doubt.record, Reading) and doubt.field == "value":
                save(batch, READINGS, {"confirmed": True}, doubt.record.pk)
