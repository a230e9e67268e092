import errno
import io
import json
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from depot.accounts import usage
from depot.accounts.tokens import issue_token
from fleet.models import Vehicle
from reliability.studies.blocks import MOST_BYTES

URLENCODED = "application/x-www-form-urlencoded"


def no_room(*given):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("multipart", [False, True])
def test_half_a_form_stores_nothing(client_as, multipart):
    form, client = {"number": "4512"}, client_as("planner")
    body = encode_multipart(BOUNDARY, form) if multipart else urlencode(form).encode()

    def post(arrived):
        kind, stream = MULTIPART_CONTENT if multipart else URLENCODED, {"wsgi.input": io.BytesIO(arrived)}
        return client.generic("POST", "/records/vehicles/add/", body, kind, **stream)

    cut = post(body[: body.index(b"4512") + 2])
    assert (cut.status_code, "Only a part of the request arrived" in cut.text) == (400, True)
    assert not Vehicle.objects.exists()
    assert post(body).status_code == 302
    assert Vehicle.objects.get().number == "4512"


def test_a_length_that_is_no_number_is_not_an_empty_body(client, depot):
    headers = {"Authorization": f"Bearer {issue_token(depot, 'test', 'planner', 'test')}"}
    answer = client.post(
        "/api/v1/visits/1/close/", {}, "application/json", headers=headers, CONTENT_LENGTH="2x"
    )
    assert answer.status_code == 411


def test_files_are_taken_up_to_the_stated_limit(client_as):
    def upload(count):
        files = [SimpleUploadedFile(f"{n}.csv", f"number\n{n + 100}\n".encode()) for n in range(count)]
        return client_as("planner").post("/import/", {"kind": "vehicles", "files": files})

    assert upload(101).status_code == 302
    refused = upload(501)
    assert (refused.status_code, "At most 500 files" in refused.text) == (413, True)


def test_the_largest_diagram_can_be_edited_and_the_edit_undone(client_as):
    blocks = [{"name": f"{n:04}" + "ж" * 95, "availability": 0.999} for n in range(4990)]
    diagram = json.dumps({"series": blocks}).replace("\\u0436", "ж").ljust(MOST_BYTES - 500_000)
    form = urlencode({"diagram": diagram, "previous": diagram, "do": "undo"})
    assert len(diagram.encode()) > 1_350_000
    page = client_as("viewer").post("/availability/systems/", form, URLENCODED)
    assert (page.status_code, blocks[0]["name"] in page.text) == (200, True)


@pytest.mark.parametrize(
    ("form", "reason"),
    [("a=1&" * 20_001, "at most 20000 fields"), ("a=" + "1" * (16 << 20), "at most 16 MB")],
    ids=["fields", "size"],
)
def test_a_form_past_a_limit_is_told_the_limit(client_as, form, reason):
    assert reason in client_as("planner").post("/settings/", form, URLENCODED).text


def test_an_unknown_host_name_is_explained(client):
    assert "Add it to ALLOWED_HOSTS" in client.get("/login/", headers={"Host": "depot.invalid"}).text


def test_a_page_says_that_the_disk_is_full(client_as, monkeypatch):
    monkeypatch.setattr("fleet.importing.web.uploads.Upload.receive", no_room)
    page = client_as("planner").post("/import/", {"files": SimpleUploadedFile("log.csv", b"number\n1\n")})
    assert (page.status_code, "disk is full" in page.text) == (503, True)


def test_the_rate_limit_holds_on_a_full_disk(depot, monkeypatch):
    issue_token(depot, "test", "viewer", "test")
    monkeypatch.setattr(usage, "_count_on_disk", no_room)
    assert [usage.count_request(depot.tokens.get(), minute) for minute in (7, 7, 8)] == [1, 2, 1]
