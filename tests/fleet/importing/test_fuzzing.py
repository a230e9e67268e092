"""Random input to the readers that are our own. Each gives the right value or refuses; none crashes.

DEPOT_FUZZ=N tries N times as many inputs, and new ones at each run.
"""

import csv
import io
import os
from contextlib import contextmanager, suppress
from datetime import date, datetime, time, timedelta

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fleet.errors import Refused
from fleet.importing import captions
from fleet.importing.dates import is_clock, looks_like_date, parse_date, parse_time
from fleet.importing.decoding import find_encoding
from fleet.importing.history.kind import LOADABLE
from fleet.importing.loading import load, open_source
from fleet.importing.numbers import parse_number
from fleet.importing.options import Options
from fleet.importing.refused import write_refused
from fleet.importing.sheet import Sheet

EFFORT = int(os.environ.get("DEPOT_FUZZ", 1))


def tries(number):
    return settings(
        max_examples=number * EFFORT,
        derandomize=EFFORT == 1,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def joined(pieces, most):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


PIECES = [*"0123456789 .,:/-+TZe²٣７'_\n", "2025", "12", "00", "9999", "24", "mar", "pm", "г.", "utc", "bus"]
TYPED = (
    st.floats() | st.integers() | st.booleans() | st.timedeltas() | st.datetimes() | st.dates() | st.times()
)
CELLS = st.text(max_size=20) | joined(PIECES, 14) | TYPED


@tries(200)
@given(CELLS)
def test_no_cell_crashes_a_parser(cell):
    with suppress(Refused):
        assert isinstance(parse_date(cell, lambda numbers: min(numbers.orders()), years=True), date)
    with suppress(Refused):
        assert isinstance(parse_time(cell), time)
    with suppress(Refused):
        assert isinstance(parse_number(cell, lambda text: "point"), int | float)
    assert {looks_like_date(cell), is_clock(cell)} <= {True, False}
    for find in (captions.day_in, captions.month_in, captions.year_in, captions.labelled_vehicle):
        assert isinstance(find(str(cell)), str)


DAY_FORMS = {
    "dmy": ["%d/%m/%Y", "%d.%m.%y", "%d-%m-%Y", "%d %B %Y", "%d-%b-%y", "%a, %d %b %Y", "%d%b%Y", "%Y%m%d"],
    "mdy": ["%m/%d/%Y", "%m/%d/%y", "%B %d, %Y", "%b. %d %Y", "%Y/%m/%d", "%Y-%m-%d"],
}
CLOCK_FORMS = [" %H:%M", " %H:%M:%S", "T%H:%M:00.000", " %I:%M %p", ", %I:%M:%S%p", " %H.%M", " at %H:%M"]


@tries(150)
@given(
    st.datetimes(datetime(1970, 1, 1), datetime(2030, 1, 1)),
    st.sampled_from([(order, form) for order, forms in DAY_FORMS.items() for form in forms]),
    st.sampled_from(CLOCK_FORMS),
)
def test_a_moment_reads_back_as_it_was_written(moment, day_form, clock_form):
    (order, form), moment = day_form, moment.replace(second=0, microsecond=0)
    assert parse_date(moment.strftime(form), lambda numbers: order) == moment.date()
    assert parse_date(moment.strftime(form + clock_form), lambda numbers: order) == moment


@tries(150)
@given(
    st.integers(-(10**12), 10**12),
    st.integers(0, 4),
    st.sampled_from(["", "mark", " ", "\xa0", "'"]),
    st.booleans(),
)
def test_a_number_reads_back_as_it_was_written(digits, places, grouping, comma):
    value, (decimal, other) = digits / 10**places, ",." if comma else ".,"
    text = f"{value:_.{places}f}".replace(".", decimal).replace(
        "_", other if grouping == "mark" else grouping
    )
    assert parse_number(text, lambda text: "comma" if comma else "point") == value


WORDS = {
    "cp1251": "дверь Тормоз ТЭД не работает № компрессор утечка Щётка ЗиУ-9 в и",
    "cp1252": "Tür außen Öl arrière côté Señal freno válvula suspensão Dør är 20°C",
    "cp1250": "Łożysko główne dveře přední Kočnica fék ajtó uşă świeca těsnění",
}


@tries(60)
@given(
    st.sampled_from(list(WORDS)),
    st.sampled_from(["", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"]),
    st.data(),
)
def test_text_is_decoded_rightly_or_not_at_all(tmp_path, page, encoding, data):
    notes = data.draw(st.lists(st.sampled_from(WORDS[page].split()), min_size=1, max_size=12))
    text = "vehicle;note\r\n" + "".join(f"4512;{note}\r\n" for note in notes)
    (path := tmp_path / "log.csv").write_bytes(text.encode(encoding or page))
    try:
        found = find_encoding(path)
    except Refused:
        assert not encoding
    else:
        assert path.read_bytes().decode(found).removeprefix("\ufeff") == text


@contextmanager
def taken_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def attempt(depot, path, kind, name="log.csv"):
    """Loads twice, then takes it back. Every row is accounted for, and the second load adds nothing."""
    options = Options(create_missing=["vehicles", "equipment"], date_order="dmy", decimal="point")
    with taken_back(), suppress(Refused):
        for again in (False, True):
            sources = [open_source(path, LOADABLE[kind], options, name)]
            summary = load(depot, LOADABLE[kind], sources, "test", skip_bad=True)
            read, *parts = summary.counts().values()
            assert read == sum(parts) + len(summary.rejected)
            assert not (again and summary.counts()["added"])
        if summary.rejected:
            write_refused(sources, summary.rejected, io.BytesIO())


SYNTAX = [
    *'",;\t|\r\n[]{}:\0 ',
    "\ufeff",
    "sep=",
    "number",
    '"number"',
    "4512",
    "é",
    "null",
    "1e999",
    "\\ud800",
]


@tries(40)
@given(
    st.binary(max_size=60) | joined(SYNTAX, 25).map(str.encode),
    st.sampled_from([b"", b"number,model\n", b'[{"number":']),
)
def test_no_bytes_crash_a_load(fleet, tmp_path, content, opening):
    (path := tmp_path / "log.csv").write_bytes(opening + content)
    attempt(fleet, path, "vehicles")


USUAL = {
    "Bus": ["4512", 4513.0, "4,512", "Nil"],
    "Date": ["15/03/2025", date(2025, 3, 15), "2025-03-15 09:50", 45731.0],
    "Equipment": ["TM", "DR", ""],
    "Kind": ["fault", "failure", "PM"],
}
OCCASIONAL = {
    "Time": ["09:50", time(23, 5)],
    "Downtime": ["11:45", 5.0, timedelta(hours=1), "min"],
    "End time": ["01:15", 0.5],
    "End date": ["16/03/2025"],
    "Repair time": [9.0],
    "Position": [1.0, 3.0],
    "Remarks": ["a", "b", "a b"],
    "km": [5.0, "miles"],
    "Day": [4.0, "5 Mar"],
    "Month": [3.0, "March 2025"],
    "Year": [2025.0],
    "Tram": ["4513"],
    "No": [1.0, 2.0],
    "id": ["a", "b"],
    "occurrence": [1.0, 2.0],
    "from": ["2025-01-01"],
    "number": ["7"],
    "code": ["X"],
    "": ["x"],
}


@st.composite
def grids(draw):
    usual = draw(st.sampled_from([list(USUAL)] * 5 + [list(USUAL)[1:], ["Bus", "Equipment", "Kind"], []]))
    headers = usual + draw(st.lists(st.sampled_from(list(OCCASIONAL)), max_size=5, unique=True))
    likely = [
        st.sampled_from([*(USUAL | OCCASIONAL)[header], *[""] * (header not in USUAL)]) for header in headers
    ]
    rows = [list(row) for row in draw(st.lists(st.tuples(*likely), max_size=5))]
    for row in rows:
        if row and draw(st.integers(0, 2)) == 0:
            row[draw(st.integers(0, len(row) - 1))] = draw(CELLS)
    grid = [headers, *rows]
    for stray in draw(
        st.lists(
            st.lists(CELLS | st.sampled_from(["Total", "```", "---", "Bus 4512"]), max_size=9), max_size=2
        )
    ):
        grid.insert(draw(st.integers(0, len(grid))), stray)
    return grid


@tries(40)
@given(
    grids(),
    st.sampled_from([*LOADABLE, *["incidents", "history", "services", "odometer"] * 3]),
    st.sampled_from(["Log", "4512", "March 2025", "15.03.2025"]),
    st.booleans(),
)
def test_no_layout_crashes_a_load(fleet, tmp_path, grid, kind, name, as_text):
    path = tmp_path / "log.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(grid)
    with pytest.MonkeyPatch.context() as patch:
        if not as_text:
            sheet = Sheet(name, lambda: iter(grid), len(grid), "book")
            patch.setattr("fleet.importing.source.open_sheets", lambda *given: [sheet])
        attempt(fleet, path, kind, f"{name}.csv")


def test_one_letter_does_not_settle_a_code_page(tmp_path):
    (path := tmp_path / "log.csv").write_bytes("vehicle;note\n4512;в".encode("cp1251"))
    with pytest.raises(Refused, match="code page is not clear"):
        find_encoding(path)
