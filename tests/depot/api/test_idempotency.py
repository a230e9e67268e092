from datetime import timedelta

import pytest
from django.db import OperationalError
from django.db.models import F

from depot.api.models import Receipt
from fleet.models import OdometerReading

pytestmark = pytest.mark.usefixtures("catalogue")

READING = {"vehicle": "102", "date": "2025-03-01", "odometer": 301_464}


def test_a_late_retry_gets_the_first_answer_and_undoes_no_correction(api):
    first = api.post("odometer/", READING, key="a")
    api.send("PATCH", first["Location"], {"odometer": 154_754})
    retry = api.post("odometer/", READING, key="a")
    assert (retry.status_code, retry.json(), retry["Location"]) == (201, first.json(), first["Location"])
    assert retry["Idempotent-Replayed"] == "true" and "Idempotent-Replayed" not in first
    assert OdometerReading.objects.get().odometer_km == 154_754


def test_a_deletion_can_be_retried(api):
    location = api.post("odometer/", READING)["Location"]
    assert [api.send("DELETE", location, key=key).status_code for key in "aab"] == [204, 204, 404]


def test_a_key_serves_one_request_of_one_token_for_two_days(api, api_as):
    other = READING | {"date": "2025-03-02"}
    api.post("odometer/", READING, key="a")
    assert api.post("odometer/", other, key="a").status_code == 422
    assert api.post("services/", READING, key="a").status_code == 422
    assert api_as("dispatcher").post("odometer/", other, key="a").status_code == 201
    Receipt.objects.update(at=F("at") - timedelta(days=2, minutes=1))
    assert api.post("odometer/", other, key="a").status_code == 200


def test_a_refused_request_does_not_use_up_its_key(api, write):
    unknown = READING | {"vehicle": "103"}
    assert api.post("odometer/", unknown, key="a").status_code == 400
    write("vehicles", {"number": "103"})
    assert api.post("odometer/", unknown, key="a").status_code == 201


def test_the_record_is_not_kept_without_its_receipt(api, monkeypatch):
    def lost(*args, **options):
        raise OperationalError

    monkeypatch.setattr(Receipt, "save", lost)
    assert api.post("odometer/", READING, key="a").status_code == 503
    assert not OdometerReading.objects.exists()
