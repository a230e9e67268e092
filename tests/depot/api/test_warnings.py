READING = {"vehicle": "102", "parameter": "R", "date": "2025-03-01", "id": "r1"}


def test_a_doubtful_value_is_stored_with_a_warning(api, catalogue):
    answer = api.post("readings/", READING | {"value": 0.2})
    warning = {"id": "r1", "field": "value", "reason": "R: 0.2 is below the limit of 1."}
    assert (answer.status_code, answer.json()["warnings"]) == (201, [warning])
    corrected = api.send("PUT", "readings/r1/", answer.json() | {"value": 2})
    assert corrected.status_code == 200 and "warnings" not in corrected.json()
    batch = api.post("readings/", [READING | {"value": 0.2}, READING | {"id": "r2", "value": 9}])
    assert batch.json()["warnings"] == [warning]
