from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from fleet.errors import Refused

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")
ADVICE = {
    "date_order": _("Say what comes first with --date-order dmy, mdy or ymd."),
    "decimal": _("Name the decimal mark with --decimal point or --decimal comma."),
    "encoding": _("Name the encoding with --encoding, for example --encoding cp1251."),
    "equipment_from": _("Name its column with --equipment-from, or first load the types as equipment."),
}


class Unsettled(Refused):
    """A file can be read in more than one way. A page shows the cause beside its control for the option."""

    def __init__(self, cause: str, option: str) -> None:
        super().__init__(f"{cause} {ADVICE[option]}")
        self.cause = cause
        self.option = option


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
    # By field: the same for words with a star in them, as pairs of pattern and meaning. The first fit counts.
    patterns: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    sheets: list[str] = field(default_factory=list)
    create_missing: list[str] = field(default_factory=list)
    # The header of free text that is to be sorted into equipment types.
    equipment_from: str = ""
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    unit: str = ""
