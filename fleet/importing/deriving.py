"""Makes a column for a field that has none of its own: out of several columns, or out of a caption.

Such a column is headed like “Date (file name)” or “End date + End time”. It is then shown, mapped and
read like any other.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from functools import cached_property
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _

from fleet.errors import Refused
from fleet.importing import captions, vocabulary
from fleet.importing.dates import MONTHS, looks_like_date, parse_time
from fleet.importing.layout import Layout
from fleet.importing.matching import Matcher, header_key, plain_words, spaced
from fleet.importing.options import Options
from fleet.importing.sheet import Cells, cell_text

_MONTH_WORDS = {month: name for name, month in reversed(MONTHS.items()) if name.isascii() and len(name) == 3}


@dataclass(frozen=True)
class Offer:
    header: str
    make: Callable[[Cells], Any]
    # The columns that it is made of.
    parts: Sequence[int] = ()
    # Whether it is used unless the user says otherwise.
    likely: bool = True


def derive_columns(
    layouts: Sequence[Layout], file_name: str, matcher: Matcher, options: Options
) -> Iterator[tuple[Layout, str]]:
    """Yields each layout with a field that it now takes from a caption."""
    sheet_vehicles = captions.bare_vehicles([layout.sheet.name for layout in layouts])
    # Beside a sheet that has all its columns, one that lacks some is a summary or a legend.
    use_captions = all(layout.missing for layout in layouts)
    for layout, sheet_vehicle in zip(layouts, sheet_vehicles, strict=True):
        if layout.exact or not layout.columns:
            continue
        finder = _Finder(layout, layout.title, PurePath(file_name).stem, sheet_vehicle, matcher, use_captions)
        as_found = replace(layout, headers=layout.own_headers, columns=dict(layout.columns), derived=[])
        for field in matcher.fields:
            named = options.columns.get(field.name)
            if (
                field.name in options.values
                or named == []
                or any(layout.find(h) is not None for h in named or ())
            ):
                continue
            offers = [*finder.joined_as_named(field.name, named or ()), *finder.offers(field.name)]
            if (offer := _adopt(layout, field.name, offers, named or ())) and not offer.parts:
                yield layout, field.name
        suffix = f"({_('title')})"
        if titled := {name: i for name, i in layout.columns.items() if suffix in layout.headers[i]}:
            layout.follow_titles(_Blocks(layout, replace(finder, layout=as_found), titled).under)


def _adopt(layout: Layout, name: str, offers: list[Offer], named: Sequence[str]) -> Offer | None:
    asked = [offer for offer in offers if header_key(offer.header) in map(header_key, named)]
    chosen = next(iter(asked or [offer for offer in offers if offer.likely]), None)
    for offer in offers:
        if layout.find(offer.header) is None:
            layout.derive(offer.header, offer.make)
    if chosen:
        layout.columns[name] = layout.headers.index(chosen.header)
        layout.joined.update(chosen.parts)
        layout.missing = [missing for missing in layout.missing if missing != name]
    return chosen


@dataclass
class _Finder:
    layout: Layout
    title: str
    file_name: str
    sheet_vehicle: str
    matcher: Matcher
    use_captions: bool

    def offers(self, name: str) -> Iterator[Offer]:
        if name == "date":
            yield from self._dates()
        elif name == "vehicle":
            yield from self._vehicles()
        elif name == "ended":
            yield from self._ends()

    def joined_as_named(self, name: str, headers: Sequence[str]) -> Iterator[Offer]:
        for header in headers:
            parts = [self.layout.find(part.strip()) for part in header.split("+")]
            if len(parts) > 1 and None not in parts and not self._offers_itself(name, header):
                yield _joining(header, name, [part for part in parts if part is not None])

    def _offers_itself(self, name: str, header: str) -> bool:
        return any(header_key(offer.header) == header_key(header) for offer in self.offers(name))

    @cached_property
    def _captions(self) -> dict[str, str]:
        """The more particular first."""
        sheet = {_("sheet name"): self.layout.sheet.name} if self.layout.sheet.format == "book" else {}
        return sheet | {_("title"): self.title, _("file name"): self.file_name}

    def _from_caption(self, name: str, place: str, value: str, likely: bool = True) -> Offer:
        label = next(field.label for field in self.matcher.fields if field.name == name)
        return Offer(f"{label} ({place})", lambda cells: value, likely=likely)

    def _matching(self, name: str) -> list[int]:
        """The field's own column, and the free ones that might have been it."""
        taken = {index for other, index in self.layout.columns.items() if other != name}
        return [
            index
            for index, header in enumerate(self.layout.own_headers)
            if index not in taken and any(named == name for _rank, named in self.matcher.matches(header))
        ]

    def _join(self, name: str, parts: Sequence[int]) -> Offer:
        return _joining(" + ".join(self.layout.headers[index] for index in parts), name, parts)

    def _ends(self) -> Iterator[Offer]:
        if len(columns := self._matching("ended")) > 1:
            days = [index for index in columns if self.layout.mostly(index, looks_like_date)]
            clocks = [index for index in columns if index not in days and self.layout.filled(index)]
            if days and clocks:
                yield self._join("ended", [days[0], clocks[0]])

    def _vehicles(self) -> Iterator[Offer]:
        if len(columns := self._matching("vehicle")) > 1:
            # “Bus” and “Tram”, of which each row fills one.
            filled = [[index for index in columns if cell_text(row[index])] for row in self.layout.sample]
            if all(len(row) <= 1 for row in filled) and len({index for row in filled for index in row}) > 1:
                yield self._join("vehicle", columns)
        if "vehicle" in self.layout.columns or not self.use_captions:
            return
        bare = {
            _("sheet name"): self.sheet_vehicle,
            _("file name"): captions.bare_vehicles([self.file_name])[0],
        }
        for place, text in self._captions.items():
            if vehicle := captions.labelled_vehicle(text) or bare.get(place):
                yield self._from_caption("vehicle", place, vehicle)
            elif place == _("sheet name"):
                yield self._from_caption("vehicle", place, text.strip(), likely=False)

    def _dates(self) -> Iterator[Offer]:
        layout = self.layout
        own = layout.columns.get("date")
        parts = self._date_parts(own)
        if own is not None and own not in parts.values():
            return
        if parts.keys() & {"day", "month"}:
            yield from self._composed_date(parts)
            return
        if not self.use_captions:
            return
        # A file's name may hold the day of the export, so any column of dates speaks against it.
        free = (index for index in range(len(layout.own_headers)) if index not in layout.columns.values())
        likely = not any(layout.mostly(index, looks_like_date) for index in free)
        days = {place: day for place, text in self._captions.items() if (day := captions.day_in(text))}
        for place, day in days.items():
            yield self._from_caption("date", place, day, likely)
        (month_place, month), (_place, year) = (
            self._captioned(captions.month_in),
            self._captioned(captions.year_in),
        )
        if month and year and not days:
            sheet = layout.sheet.name.strip()
            day = sheet if re.fullmatch(r"[0-3]?\d", sheet) and not self.sheet_vehicle else ""
            yield self._from_caption("date", month_place, _date_text(day, month, year), likely)

    def _captioned(self, find: Callable[[str], str]) -> tuple[str, str]:
        texts = self._captions.items()
        # A sheet “2015” beside “4512” is a vehicle.
        found = ((place, find(text)) for place, text in texts if text.strip() != self.sheet_vehicle)
        return next(((place, value) for place, value in found if value), ("", ""))

    def _date_parts(self, own: int | None) -> dict[str, int]:
        """The columns that hold a part of a date. A “Date” of 5, or of 5 March, is only the day."""
        layout, parts = self.layout, dict[str, int]()
        for index, header in enumerate(layout.own_headers):
            part = vocabulary.DATE_PARTS.get(
                " ".join(plain_words(spaced(header))), "day" if index == own else ""
            )
            if part and (index == own or index not in layout.columns.values()):
                if layout.mostly(index, _PART_TESTS[part]):
                    parts.setdefault(part, index)
                elif part == "month" and layout.mostly(index, looks_like_date):
                    parts["dated month"] = index
        if "dated month" in parts and "day" not in parts:
            return {}
        return parts

    def _composed_date(self, parts: dict[str, int]) -> Iterator[Offer]:
        day_at, month_at, year_at = (parts.get(part) for part in ("day", "month", "year"))
        headers = [self.layout.headers[index] for index in parts.values()]
        with_month = day_at is not None and not self.layout.mostly(day_at, lambda c: cell_text(c).isdecimal())
        dated_at, month, year = parts.get("dated month"), "", ""
        if dated_at is None:
            if month_at is None and not with_month:
                place, month = self._captioned(captions.month_in)
                headers.append(f"({place})")
            if year_at is None:
                place, year = self._captioned(captions.year_in)
                headers.append(f"({place})")
            if "()" in headers:
                return

        def make(cells: Cells) -> str:
            day = "" if day_at is None else cell_text(cells[day_at])
            if day_at is not None and not day:
                return ""
            if dated_at is not None:
                text = cell_text(cells[dated_at])
                text = text[:7] if isinstance(cells[dated_at], date) else text
                return _date_text(day, captions.month_in(text), captions.year_in(text))
            in_year = year if year_at is None else cell_text(cells[year_at])
            if with_month:
                return f"{day.rstrip('.')}{'.' if '.' in day else '/' if '/' in day else ' '}{in_year}"
            return _date_text(day, month if month_at is None else cell_text(cells[month_at]), in_year)

        yield Offer(" + ".join(dict.fromkeys(headers)), make, list(parts.values()))


class _Blocks:
    """A sheet may hold a table for each day, month or vehicle, one under another and each with its title."""

    def __init__(self, layout: Layout, finder: _Finder, titled: dict[str, int]) -> None:
        """`titled` has the column of each field that is taken from the title."""
        self._layout, self._finder, self._titled = layout, finder, titled
        self._words = set(plain_words(layout.title))

    def under(self, cells: Cells) -> dict[int, Callable[[Cells], Any]]:
        """For a row that is a title, the columns that it changes and what makes their cells below it."""
        texts = list(filter(None, map(cell_text, cells)))
        if not texts or not self._is_title(texts):
            return {}
        title = " ".join(texts)
        if not captions.year_in(title):
            title = f"{title}\n{captions.year_in(self._layout.title)}"
        finder = replace(self._finder, title=title)
        return {
            index: offer.make
            for name, index in self._titled.items()
            for offer in finder.offers(name)
            if offer.header == self._layout.headers[index]
        }

    def _is_title(self, texts: list[str]) -> bool:
        """A remark may name a day or a vehicle too, but not first in its row and in the title's words."""
        is_label = any(name in self._titled for _rank, name in self._finder.matcher.matches(texts[0]))
        text = " ".join(texts[: 1 + is_label])[: captions.LONGEST_CAPTION]
        new_words = {word for word in plain_words(text) if word.isalpha()} - self._words - MONTHS.keys()
        if len(new_words) > 1:
            return False
        if "vehicle" in self._titled and captions.labelled_vehicle(text):
            return True
        return "date" in self._titled and bool(
            captions.day_in(text) or (not new_words and captions.month_in(text) and not text.isdecimal())
        )


def _date_text(day: str, month: str, year: str) -> str:
    """With the month as a word, so that no order is left to settle."""
    if month.isdecimal() and len(month) < 3:
        month = _MONTH_WORDS.get(int(month), "?")
    return f"{day} {month or '?'} {year or '?'}".strip()


def _whole(low: int, high: int) -> Callable[[Any], bool]:
    return lambda cell: bool(re.fullmatch(r"\d{1,4}", text := cell_text(cell))) and low <= int(text) <= high


def _is_day(cell: Any) -> bool:
    words = plain_words(cell_text(cell)[:40]) if type(cell) is str else []
    with_month = len(words) == 2 and all(word in MONTHS or _whole(1, 31)(word) for word in words)
    # “May-25” is how Excel shows a month.
    return _whole(1, 31)(cell) or (with_month and not re.fullmatch(r"[^\W\d]+-\d\d", cell.strip()))


_PART_TESTS: dict[str, Callable[[Any], bool]] = {
    "day": _is_day,
    "month": lambda cell: _whole(1, 12)(cell) or cell_text(cell).lower().rstrip(".") in MONTHS,
    "year": _whole(1900, 2200),
}


def _joining(header: str, name: str, parts: Sequence[int]) -> Offer:
    def make(cells: Cells) -> str:
        texts = [cell_text(cells[index]) for index in parts]
        if name in ("date", "ended") and len(parts) == 2 and all(texts):
            texts = [_day_text(cells[parts[0]]), _clock_text(cells[parts[1]])]
        return ("" if name in ("vehicle", "number") else " ").join(texts).strip()

    return Offer(header, make, parts)


def _day_text(cell: Any) -> str:
    return cell_text(cell.date() if isinstance(cell, datetime) else cell)


def _clock_text(cell: Any) -> str:
    try:
        clock: time = parse_time(cell)
    except Refused:
        return cell_text(cell)
    return clock.isoformat()
