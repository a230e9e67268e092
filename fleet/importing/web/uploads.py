"""An upload and all that is known of it, in a folder that every process of the site can see.

None of it is in the database: on SQLite, a running load holds the only write lock.
"""

import json
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404

from fleet.importing.history.kind import LOADABLE
from fleet.importing.loading import open_source
from fleet.importing.options import Options
from fleet.importing.source import Source
from fleet.models import Depot
from fleet.records import Kind

KEPT_SECONDS = 7 * 24 * 3600


def _root() -> Path:
    return settings.DEPOT_HOME / "uploads"


@dataclass
class Upload:
    token: str
    depot_id: int
    kind_name: str
    names: list[str]
    options: Options = field(default_factory=Options)
    # Whether the options began as those of an earlier file.
    recalled: bool = False

    @classmethod
    def receive(cls, depot: Depot, kind: Kind, files: Sequence[UploadedFile]) -> "Upload":
        _discard_old()
        upload = cls(str(uuid4()), depot.pk, kind.name, [])
        upload.folder.mkdir(parents=True)
        for number, file in enumerate(files):
            upload.names.append(
                f"{file.name} ({number + 1})" if file.name in upload.names else str(file.name)
            )
            with (upload.folder / str(number)).open("wb") as stored:
                stored.writelines(file.chunks())
        upload.save()
        return upload

    @classmethod
    def find(cls, depot: Depot, token: UUID) -> "Upload":
        state = cls(str(token), depot.pk, "", []).read("upload")
        if state is None or state["depot_id"] != depot.pk:
            raise Http404
        return cls(**state | {"options": Options(**state["options"])})

    @property
    def folder(self) -> Path:
        return _root() / self.token

    @property
    def kind(self) -> Kind:
        return LOADABLE[self.kind_name]

    def sources(self) -> list[Source]:
        paths = (self.folder / str(number) for number in range(len(self.names)))
        return [open_source(p, self.kind, self.options, n) for p, n in zip(paths, self.names, strict=True)]

    def save(self) -> None:
        self.write("upload", asdict(self))

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def read(self, name: str) -> Any:
        try:
            return json.loads((self.folder / f"{name}.json").read_bytes())
        except FileNotFoundError:
            return None

    def write(self, name: str, content: Any) -> None:
        """In one step, so that a reader never sees half of it."""
        draft, final = self.folder / f"{uuid4()}.draft", self.folder / f"{name}.json"
        draft.write_text(json.dumps(content))
        # Windows will not replace a file at the instant when another thread reads it.
        for _attempt in range(20):
            with suppress(PermissionError):
                draft.replace(final)
                return
            time.sleep(0.01)
        draft.replace(final)


def _discard_old() -> None:
    for folder in _root().glob("*-*-*-*-*"):
        with suppress(FileNotFoundError):
            if folder.stat().st_mtime < time.time() - KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
