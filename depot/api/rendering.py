import json
from datetime import time
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from rest_framework.renderers import BaseRenderer


class _Encoder(DjangoJSONEncoder):
    def default(self, value: Any) -> Any:
        # Django refuses a time with an offset, which is how the hour that comes twice is told apart.
        return value.isoformat() if isinstance(value, time) else super().default(value)


def to_json(data: Any) -> bytes:
    text = json.dumps(data, cls=_Encoder, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    # Half a surrogate pair, echoed from a refused request, becomes the JSON escape that it came as.
    return text.encode(errors="backslashreplace")


class Renderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None) -> bytes:
        return b"" if data is None else to_json(data)
