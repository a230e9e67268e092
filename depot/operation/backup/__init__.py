"""The whole installation as one file that either database can write and read.

It is a ZIP archive: a manifest, and for each table a file with one JSON array a row. The manifest names
the migrations that shaped the tables, so a later version can rebuild them, load them and migrate.
"""

from depot.operation.backup.replacing import backup_file
from depot.operation.backup.restoring import holds_data, restore
from depot.operation.backup.writing import write_backup

__all__ = ["backup_file", "holds_data", "restore", "write_backup"]
