"""Reads a backup file, and refuses one that is damaged or from a later version."""

import json
import zlib
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from depot.operation.backup.layout import CHUNK_ROWS, FORMAT, MANIFEST, Manifest, member_name
from fleet.errors import Refused

# What zipfile and json raise, depending on which byte is wrong.
_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, KeyError, TypeError, ValueError)


class Damaged(Refused):
    def __init__(self) -> None:
        super().__init__(_("The file is damaged, or was not made by `depot backup`. Nothing was changed."))


class Archive:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = ZipFile(file)
            self.manifest: Manifest = json.loads(self._zip.read(MANIFEST))
            self._check_version()
            self._check_tables()
            self.made_at = datetime.fromisoformat(self.manifest["made_at"])
        except (*_UNREADABLE, AttributeError):
            raise Damaged from None

    @property
    def migrations(self) -> list[tuple[str, str]]:
        return [(app, name) for app, name in self.manifest["migrations"]]

    def chunks(self, label: str) -> Iterator[list[list[Any]]]:
        with self._zip.open(member_name(label)) as member:
            while lines := list(islice(member, CHUNK_ROWS)):
                yield json.loads(b"[" + b",".join(lines) + b"]")

    def rows(self, label: str) -> Iterator[dict[str, Any]]:
        columns = self.manifest["tables"][label]["columns"]
        return (dict(zip(columns, row, strict=True)) for chunk in self.chunks(label) for row in chunk)

    def _check_version(self) -> None:
        known = MigrationLoader(None).disk_migrations
        if self.manifest["format"] != FORMAT or not all(key in known for key in self.migrations):
            message = _(
                "This backup was made by version %(version)s, whose tables this version does not know. "
                "Restore it with that version or a later one."
            )
            raise Refused(message % {"version": self.manifest["version"]})

    def _check_tables(self) -> None:
        """Reading a member to its end also tests its checksum."""
        for label, entry in self.manifest["tables"].items():
            with self._zip.open(member_name(label)) as member:
                rows = sum(block.count(b"\n") for block in iter(lambda: member.read(1 << 20), b""))
            if rows != entry["rows"]:
                raise Damaged
