"""Hands a table to a browser, a file or the terminal."""

import codecs
import io
import sys
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from django.core.exceptions import BadRequest
from django.core.management.base import CommandError, OutputWrapper
from django.http import FileResponse
from django.utils.translation import gettext as _

from fleet.tables import writers
from fleet.tables.table import Table

FORMATS = {
    "table": writers.write_text,
    "csv": writers.write_csv,
    "xlsx": writers.write_xlsx,
    "json": writers.write_json,
}


def write_table(table: Table, format: str, file: IO[bytes]) -> None:
    FORMATS[format](table, file)


def download(table: Table, format: str) -> FileResponse:
    if format not in ("csv", "xlsx", "json"):
        raise BadRequest
    file = SpooledTemporaryFile(8 << 20)  # noqa: SIM115 (the response closes it)
    if format == "csv":
        # Without the mark, Excel reads UTF-8 as the local code page.
        file.write(codecs.BOM_UTF8)
    write_table(table, format, file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{table.name}.{format}")


def deliver(
    table: Table, format: str | None, output: str | None, stdout: OutputWrapper, default: str
) -> None:
    """Write as a command's --format and --output say. With no format, the file's extension decides."""
    extension = Path(output or "").suffix.lstrip(".").lower()
    format = format or (extension if extension in FORMATS else default)
    if output and output != "-":
        with Path(output).open("wb") as file:
            write_table(table, format, file)
        return
    stream: Any = getattr(stdout, "buffer", None)
    if format == "xlsx" and (stream is None or sys.stdout.isatty()):
        raise CommandError(_("An Excel file needs --output FILE."), returncode=2)
    if stream is None:
        memory = io.BytesIO()
        write_table(table, format, memory)
        stdout.write(memory.getvalue().decode(), ending="")
    else:
        write_table(table, format, stream)
        stream.flush()
