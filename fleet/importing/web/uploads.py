"""An upload and all that is known of it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any
from uuid import UUID, uuid4

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404

from fleet.importing.history.kind import LOADABLE
from fleet.importing.loading import open_source
from fleet.importing.options import Options
from fleet.importing.source import Source
from fleet.importing.web.shelves import shelf
from fleet.models import Depot
from fleet.records import Kind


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
        shelf().discard_old()
        upload = cls(str(uuid4()), depot.pk, kind.name, [])
        for number, file in enumerate(files):
            upload.names.append(
                f"{file.name} ({number + 1})" if file.name in upload.names else str(file.name)
            )
            shelf().put_file(upload.token, str(number), file)
        upload.save()
        return upload

    @classmethod
    def stored(cls, token: str) -> "Upload | None":
        state = shelf().read(token, "upload")
        return state and cls(**state | {"options": Options(**state["options"])})

    @classmethod
    def find(cls, depot: Depot, token: UUID) -> "Upload":
        upload = cls.stored(str(token))
        if upload is None or upload.depot_id != depot.pk:
            raise Http404
        return upload

    @property
    def kind(self) -> Kind:
        return LOADABLE[self.kind_name]

    def sources(self) -> list[Source]:
        paths = (shelf().path(self.token, str(number)) for number in range(len(self.names)))
        return [open_source(p, self.kind, self.options, n) for p, n in zip(paths, self.names, strict=True)]

    def save(self) -> None:
        self.write("upload", asdict(self))

    def discard(self) -> None:
        shelf().discard(self.token)

    def read(self, name: str) -> Any:
        return shelf().read(self.token, name)

    def write(self, name: str, note: Any) -> None:
        shelf().write(self.token, name, note)
