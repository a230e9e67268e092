"""Schemathesis against the application in this process. DEPOT_FUZZ_EXAMPLES makes it search longer."""

import os
from collections import Counter

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from fleet.records import KINDS

LONG_SEARCH = int(os.environ.get("DEPOT_FUZZ_EXAMPLES", 0))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def stored_examples(api):
    """For each route, something that exists. Random names alone would rarely get past the first check."""
    api.post("fitments/", {"model": "Spare", "equipment": api.get("equipment/")["results"][0]["code"]})
    api.post("packages/", {"code": "Spare", "every_days": 365})
    api.post("absences/", {"vehicle": api.get("vehicles/")["results"][0]["number"], "from": "2100-01-01"})
    api.post("shifts/", {"code": "night", "starts": "22:00", "ends": "06:00"})
    api.post("crews/", {"shift": "night", "trade": "fitter", "people": 9})
    api.post("alert_rules/", {"code": "1208:3", "verdict": "noise"})
    vehicle = api.get("vehicles/")["results"][0]["number"]
    api.post("alerts/", {"vehicle": vehicle, "code": "1208:3", "date": "2025-01-01"})
    cleaning = {"date": "2025-01-01", "reason": "Cleaning"}
    api.post("holds/", cleaning | {"vehicle": api.get("vehicles/")["results"][0]["number"]})
    known = {name: api.get(f"{name}/?page_size=1")["results"][0] for name in (*KINDS, "visits")}
    known["visits"] = api.post(f"visits/{known['visits']['id']}/release/").json()
    return known


def aim_at(case, stored):
    if "id" in (case.path_parameters or {}):
        case.path_parameters["id"] = stored["id"]
    for row in case.body if isinstance(case.body, list) else [case.body]:
        if isinstance(row, dict):
            names = (
                row.keys() & stored.keys() & {"vehicle", "equipment", "parameter", "parent", "date", "time"}
            )
            row.update({name: stored[name] for name in names})


def fuzz(operation, mode, api, stored, statuses):
    @seed(1)
    @settings(max_examples=LONG_SEARCH or 3, phases=[Phase.generate])
    @given(case=operation.as_strategy(generation_mode=mode), aimed=st.booleans())
    def call(case, aimed):
        if aimed and stored:
            aim_at(case, stored)
        with transaction.atomic():
            response = case.call(headers={"Authorization": f"Bearer {api.secret}"})
            transaction.set_rollback(True)
        statuses[response.status_code] += 1
        case.validate_response(response, checks=CHECKS)

    call()


@pytest.mark.exhaustive
def test_no_request_gets_a_server_error_or_an_answer_outside_the_schema(demo, api, request, settings):
    settings.API_REQUESTS_PER_MINUTE = 10**9
    known, statuses = stored_examples(api), Counter()
    # As Django's test client does: the handler would close the connection that holds the test's data.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
        request.addfinalizer(lambda signal=signal: signal.connect(close_old_connections))
    schema = schemathesis.openapi.from_wsgi("/api/schema/", WSGIHandler())
    for result in schema.get_all_operations():
        operation = result.ok()
        stored = known.get(operation.path.split("/")[3])
        fuzz(operation, GenerationMode.POSITIVE, api, stored, statuses)
        # Building the strategies for invalid input is most of the cost.
        if (operation.query or operation.body) and (LONG_SEARCH or operation.method == "post"):
            fuzz(operation, GenerationMode.NEGATIVE, api, stored, statuses)
    assert statuses.keys() >= {200, 201, 204, 400, 404}, statuses
