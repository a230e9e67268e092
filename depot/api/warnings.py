"""A form asks before it stores a doubtful value. A program cannot be asked, so it is told in the answer."""

from typing import Any

from depot.api.records.identity import public_id
from fleet.records import Batch
from fleet.records.doubts import doubts_about


def warnings_of(batch: Batch) -> dict[str, Any]:
    """The key to add to an answer; none where nothing is in doubt."""
    warnings = [
        {"id": public_id(record.pk, getattr(record, "external_id", None)), "field": field, "reason": text}
        for record, field, text in doubts_about(batch)
    ]
    return {"warnings": warnings} if warnings else {}
