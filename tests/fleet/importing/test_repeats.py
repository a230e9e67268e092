"""Which rows are the same record: within a file, and between a file and what is stored."""

import pytest

from fleet.models import Change, Incident

pytestmark = pytest.mark.usefixtures("fleet")


def log(extra, *rows):
    return f"Bus,Equipment,Date,Kind,{extra}\n" + "".join(f"4512,DR,2025-01-15,failure,{r}\n" for r in rows)


def counts(summary):
    return tuple(summary[key] for key in ("added", "updated", "unchanged", "duplicates"))


@pytest.mark.parametrize(
    ("column", "first", "second"),
    [
        ("Breakdown Time", "09:50", "14:10"),
        ("Job Description", "Front door", "Rear door"),
        ("Place", "Market", "Harbour"),
        ("Downtime", "5", "9"),
        ("No", "48213", "48377"),
    ],
)
def test_rows_that_differ_in_any_column_are_both_kept_and_once(load, column, first, second):
    assert counts(load("incidents", log(column, first, second, first))) == (2, 0, 0, 1)
    assert counts(load("incidents", log(column, first, second, first))) == (0, 0, 2, 1)
    assert load("incidents", log(column, second, first))["added"] == 0


@pytest.mark.parametrize("column", ["_id", "Sl. No.", "№ п/п", "#", "ID", "Unnamed: 0"])
def test_a_row_number_tells_no_rows_apart(load, column):
    assert counts(load("incidents", log(column, "7", "8"))) == (1, 0, 0, 1)


def test_two_words_for_one_type_are_two_records(load, command):
    content = "Bus,Equipment,Date,Kind\n4512,front,2025-01-15,fault\n4512,rear,2025-01-15,fault"
    words = ["--word", "equipment:front=DR", "--word", "equipment:rear=DR"]
    assert load("incidents", content, *words)["added"] == 2
    assert (
        "only their other columns tell them from an earlier row: 1, the first in log.csv, row 3"
        in command.notes
    )


def test_a_later_export_adds_the_days_second_entry(load):
    load("incidents", log("Place", "Market"))
    assert counts(load("incidents", log("Place", "Market", "Harbour"))) == (1, 0, 1, 0)


def test_an_added_or_edited_remark_adds_nothing(load, stored, command):
    load("incidents", log("Place", "Market", "Harbour"))
    assert counts(load("incidents", log("Place,Remarks", "Market,stuck", "Harbour,slow"))) == (0, 2, 0, 0)
    assert "whose note has changed, and not added again: 2" in command.notes
    edited = log("Place,Remarks", "Depot,loose", "Market,valve changed", "Harbour,slow")
    assert counts(load("incidents", edited)) == (1, 1, 1, 0)
    assert sorted(stored("incidents", "note")) == ["loose", "slow", "valve changed"]
    assert load("incidents", edited.replace("Market", "Market Square"))["unchanged"] == 3


def test_a_file_without_the_remarks_leaves_them(load, stored):
    load("incidents", log("Remarks", "stuck"))
    assert counts(load("incidents", log("Place", "Market"))) == (0, 0, 1, 0)
    assert stored("incidents", "note") == ["stuck"]


def test_two_exports_in_one_load(load, file):
    old, new = file(log("Remarks", "a", "b"), "old.csv"), file(log("Remarks,Place", "c,x", "b,y"), "new.csv")
    assert counts(load("incidents", [old, new])) == (2, 1, 0, 1)


def test_another_log_of_the_same_days_overwrites_no_note(load, stored, command):
    load("incidents", log("Remarks", "stuck"))
    others = "4513,DR,2025-01-15,failure,slow\n4513,TM,2025-01-15,failure,hot\n"
    assert counts(load("incidents", log("Remarks", "glass broken") + others)) == (3, 0, 0, 0)
    assert "only their note tells them from a stored one: 1" in command.notes


def test_rows_are_told_apart_across_chunks(load, monkeypatch):
    monkeypatch.setattr("fleet.importing.reader.CHUNK_ROWS", 60)
    places = [f"stop {number % 100}" for number in range(130)]
    assert counts(load("incidents", log("Place", *places))) == (100, 0, 0, 30)
    assert counts(load("incidents", log("Place,Remarks", *(f"{p},seen" for p in places)))) == (0, 100, 0, 30)


def test_records_kept_apart_survive_export_and_import(load, command, tmp_path):
    load("incidents", log("Place", "Market", "Harbour"))
    command("export", "incidents", "--output", tmp_path / "out.csv")
    assert counts(load("incidents", tmp_path / "out.csv")) == (0, 0, 2, 0)
    Incident.objects.all().delete()
    assert load("incidents", tmp_path / "out.csv")["added"] == 2


@pytest.mark.parametrize(
    ("column", "cells"),
    [("Place", ("Market", "Harbour")), ("Breakdown Time", ("09:50", "14:10")), ("Job Description", "ab")],
)
def test_a_file_that_the_first_version_loaded_adds_nothing(load, command, column, cells):
    # That version read none of these columns, and kept the first of the two rows.
    load("incidents", log("Place", "Market"))
    Change.objects.update(by_whole_rows=False)
    for _again in range(2):
        assert counts(load("incidents", log(column, *cells))) == (0, 0, 1, 1)
    assert "an earlier version" in command.notes
