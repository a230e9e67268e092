"""Where an upload's files and notes are kept between the steps of its import.

In PostgreSQL, so that the web server and the workers need no common folder. SQLite cannot serve, since a
running load holds its only write lock; but then all processes are on one computer.
"""

import json
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

from django.conf import settings
from django.db import connection
from django.db.models import Max
from django.utils import timezone

from fleet.models import UploadPart

KEPT_FOR = timedelta(days=7)
PIECE_BYTES = 4 << 20


class FolderShelf:
    def put_file(self, token: str, name: str, file: IO[bytes]) -> None:
        _write_whole(_root() / token / name, _pieces(file))

    def path(self, token: str, name: str) -> Path:
        return _root() / token / name

    def write(self, token: str, name: str, note: Any) -> None:
        _write_whole(_root() / token / f"{name}.json", [json.dumps(note).encode()])

    def read(self, token: str, name: str) -> Any:
        try:
            return json.loads((_root() / token / f"{name}.json").read_bytes())
        except FileNotFoundError:
            return None

    def remove(self, token: str, name: str) -> None:
        _patiently(partial((_root() / token / f"{name}.json").unlink, missing_ok=True))

    def tokens_with(self, name: str) -> list[str]:
        return [path.parent.name for path in _root().glob(f"*/{name}.json")]

    def discard(self, token: str) -> None:
        shutil.rmtree(_root() / token, ignore_errors=True)

    def discard_old(self) -> None:
        for folder in _root().glob("*-*-*-*-*"):
            with suppress(FileNotFoundError):
                if folder.stat().st_mtime < time.time() - KEPT_FOR.total_seconds():
                    shutil.rmtree(folder, ignore_errors=True)


class DatabaseShelf:
    """The readers need files, so each host keeps copies of those that it has opened."""

    copies = FolderShelf()

    def put_file(self, token: str, name: str, file: IO[bytes]) -> None:
        for number, piece in enumerate(_pieces(file)):
            UploadPart.objects.create(token=token, name=name, piece=number, content=piece)

    def path(self, token: str, name: str) -> Path:
        path = self.copies.path(token, name)
        if not path.exists():
            self.copies.discard_old()
            pieces = UploadPart.objects.filter(token=token, name=name).order_by("piece")
            _write_whole(path, pieces.values_list("content", flat=True).iterator(chunk_size=1))
        return path

    def write(self, token: str, name: str, note: Any) -> None:
        UploadPart.objects.bulk_create(
            [UploadPart(token=token, name=name, content=json.dumps(note).encode())],
            update_conflicts=True,
            unique_fields=["name", "token", "piece"],
            update_fields=["content", "saved_at"],
        )

    def read(self, token: str, name: str) -> Any:
        part = UploadPart.objects.filter(token=token, name=name).first()
        return json.loads(bytes(part.content)) if part else None

    def remove(self, token: str, name: str) -> None:
        UploadPart.objects.filter(token=token, name=name).delete()

    def tokens_with(self, name: str) -> list[str]:
        return list(UploadPart.objects.filter(name=name).order_by("pk").values_list("token", flat=True))

    def discard(self, token: str) -> None:
        UploadPart.objects.filter(token=token).delete()
        self.copies.discard(token)

    def discard_old(self) -> None:
        uploads = UploadPart.objects.values("token").annotate(last=Max("saved_at"))
        old = uploads.filter(last__lt=timezone.now() - KEPT_FOR).values("token")
        UploadPart.objects.filter(token__in=old).delete()


def shelf() -> FolderShelf | DatabaseShelf:
    return DatabaseShelf() if connection.vendor == "postgresql" else FolderShelf()


def _root() -> Path:
    return settings.DEPOT_HOME / "uploads"


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, PIECE_BYTES), b"")


def _write_whole(path: Path, pieces: Iterable[bytes | memoryview]) -> None:
    """In one step, so that a reader never sees half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{uuid4()}.draft")
    with draft.open("wb") as file:
        file.writelines(pieces)
    _patiently(partial(draft.replace, path))


def _patiently(change: Callable[[], object]) -> None:
    """Windows will not replace or delete a file at the instant when another thread reads it."""
    for _attempt in range(20):
        with suppress(PermissionError):
            change()
            return
        time.sleep(0.01)
    change()
