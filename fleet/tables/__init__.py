"""The one way out. A table is defined once and written as text, CSV, Excel or JSON."""

from fleet.tables.delivery import FORMATS, deliver, download, write_table
from fleet.tables.table import Column, Table

__all__ = ["FORMATS", "Column", "Table", "deliver", "download", "write_table"]
