import io
import json

import pytest
from django.core.management import CommandError, call_command

from reliability.studies.examples import EXAMPLES

UNIT = {"availability": 0.9}


@pytest.fixture
def availability(tmp_path):
    """Has no database, unless the test asks for one."""

    def availability(diagram, *options):
        file, out = tmp_path / "diagram.json", io.StringIO()
        file.write_bytes(diagram if isinstance(diagram, bytes) else json.dumps(diagram).encode())
        call_command("availability", str(file), *(options or ("--format", "json")), stdout=out)
        return out.getvalue() if options else json.loads(out.getvalue())

    return availability


@pytest.mark.parametrize(
    ("diagram", "expected"),
    [
        (UNIT, 0.9),
        ({"failure_rate": 0.031, "repair_rate": 0.065, "name": "Tram"}, 0.67708),
        ({"series": [UNIT, UNIT]}, 0.81),
        ({"parallel": [UNIT, UNIT]}, 0.99),
        ({"k": 3, "of": [UNIT] * 5}, 0.99144),
        ({"k": 40, "n": 73, "each": {"availability": 0.694}}, 0.99702),
        ({"k": 1, "n": 1, "each": UNIT}, 0.9),
        (json.dumps(UNIT).encode("utf-16"), 0.9),
        (json.dumps(UNIT).encode("utf-8-sig"), 0.9),
    ],
)
def test_each_kind_of_block(availability, diagram, expected):
    assert availability(diagram)["availability"] == pytest.approx(expected, abs=5e-6)


def test_the_weakest_block_is_named(availability):
    diagram = {"series": [{"availability": 0.99}, UNIT | {"name": "Doors"}]}
    assert availability(diagram)["most_worth_improving"] == "1.2"
    assert "Most worth improving: 1.2 Doors" in availability(diagram, "--format", "table")


def test_the_tram_example_holds_the_published_figures(availability):
    found = {row["name"]: row for row in availability(EXAMPLES["trams"].build())["blocks"]}
    figures = [found[name]["availability"] for name in ("Substation", "Substations", "Trams")]
    assert figures == pytest.approx([0.961075, 0.985994, 0.99240], abs=5e-6)
    assert (found["Tram"]["assumed"], found["Track"]["assumed"]) == (False, True)


def test_a_block_that_follows_the_records(logged, availability):
    assert availability({"equipment": "DR"})["mean_stop_hours"] == pytest.approx(8)


def nested(levels):
    return b'{"series": [' * (levels - 1) + b'{"availability": 0.9}' + b"]}" * (levels - 1)


@pytest.mark.parametrize(
    ("diagram", "reason"),
    [
        ({"series": [UNIT, {"name": "Wire", "availability": 1.2}]}, r"Block 1.2 \(Wire\).*between 0 and 1"),
        ({"k": 3, "of": [UNIT, UNIT]}, "cannot need 3 working parts when it has only 2"),
        ({"k": 74, "n": 73, "each": UNIT}, "cannot need 74"),
        ({"k": 1.5, "n": 3, "each": UNIT}, "whole number"),
        ({"k": 1, "n": 10**400, "each": UNIT}, "between 1 and 1000000"),
        ({"k": 1, "each": UNIT}, "n: This is required"),
        ({"k": 1, "n": 2, "each": [UNIT]}, "Block 1.1: A block is a JSON object"),
        ({"failure_rate": 1, "repair_rate": 0}, "above zero"),
        ({"availability": "0.9"}, "Must be a number"),
        ({"availability": True}, "Must be a number"),
        (b'{"availability": NaN}', "Must be a number"),
        ({"series": []}, "at least one block"),
        (UNIT | {"series": [UNIT]}, "exactly one of"),
        (UNIT | {"bufer_hours": 1}, "no key “bufer_hours”"),
        (UNIT | {"buffer_hours": 1}, "how long stops last"),
        (UNIT | {"repair_law": []}, "one of: exponential"),
        (UNIT | {"name": "\ud800"}, "not text"),
        (b'{"availability": 0.9, "availability": 0.5}', "twice"),
        (b'{"availability":\n 0,9}', "line 2, column 4"),
        (b"\xff\x00\xfe", "UTF-8"),
        ({"series": [UNIT] * 5000}, "at most 5,000 blocks"),
        (nested(51), "at most 50 levels"),
        (nested(50_000), "at most 50 levels"),
        (b" " * 2_000_001, "at most 2,000,000 bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_diagram_is_explained(availability, diagram, reason):
    with pytest.raises(CommandError, match=reason) as refusal:
        availability(diagram)
    assert refusal.value.returncode == 1
