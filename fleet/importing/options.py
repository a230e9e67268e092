from dataclasses import dataclass, field

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")


@dataclass
class Options:
    """What the user says about a file. Plain data, so that it can be stored as JSON."""

    # By field: the headers that it may have, since sheets differ. An empty list leaves the field out.
    columns: dict[str, list[str]] = field(default_factory=dict)
    # By field: the value that every row gets.
    values: dict[str, str] = field(default_factory=dict)
    # By header: patterns, one of which a row's cell must match.
    only: dict[str, list[str]] = field(default_factory=dict)
    # By field: what each of the file's own words means. An empty meaning leaves the row out.
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    sheets: list[str] = field(default_factory=list)
    create_missing: list[str] = field(default_factory=list)
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    unit: str = ""
