import random

import pytest

from depot.workshop import orders
from fleet.records import KINDS
from fleet.records.undo import undo
from tests.depot.workshop.conftest import Yard

pytestmark = pytest.mark.usefixtures("catalogue")


def reading(number, **extra):
    return {
        "vehicle": "102",
        "date": f"2025-03-01T{number // 60:02}:{number % 60:02}",
        "odometer": number,
    } | extra


def follow(api, mirror, cursor, size):
    """Apply one page of the feed to a client's copy."""
    page = api.get(f"changes/?since={cursor}&page_size={size}")
    for change in page["results"]:
        if change["deleted"]:
            mirror.pop((change["kind"], change["pk"]), None)
        else:
            mirror[change["kind"], change["pk"]] = change["record"]
    return page


@pytest.mark.parametrize("seed", range(3))
def test_a_copy_that_follows_the_feed_between_writes_ends_up_equal(api, seed):
    chance, mirror, cursor = random.Random(seed), {}, "0"
    api.post("odometer/", [reading(n, id=f"r{n}") for n in range(60)])
    for step in range(25):
        number = chance.randrange(70)
        match chance.randrange(4):
            case 0:
                api.send("DELETE", f"odometer/r{number}/")
            case 1:
                api.post("odometer/", reading(number, id=f"r{number}", odometer=1000 + step))
            case 2:
                api.send("PATCH", f"odometer/r{number}/", {"id": f"renamed{step}"})
            case 3:
                api.post("vehicles/", {"number": f"9{number}"})
        cursor = follow(api, mirror, cursor, size=chance.randint(1, 5))["cursor"]
    while (page := follow(api, mirror, cursor, size=7))["next"]:
        cursor = page["cursor"]
    assert mirror == {(kind, record["pk"]): record for kind in KINDS for record in api.all(f"{kind}/")}
    assert api.get(f"changes/?since={page['cursor']}") == page | {"results": []}


def test_a_deletion_keeps_the_senders_id(api):
    cursor = api.get("changes/")["cursor"]
    api.post("odometer/", reading(1, id="cr-1"))
    api.post("vehicles/", {"number": "7"})
    api.send("DELETE", "odometer/cr-1/")
    (change,) = api.all(f"changes/?since={cursor}&kind=odometer")
    assert (change["id"], change["deleted"], change["record"]) == ("cr-1", True, None)


def test_a_cursor_from_elsewhere_is_refused(api):
    assert api.send("GET", "changes/?since=1000").status_code == 410
    assert api.send("GET", "changes/?since=2025-03-01T10:00").status_code == 400


def test_an_undone_import_is_in_the_feed(api, depot, command, tmp_path):
    api.post("odometer/", reading(1, id="r1"))
    lines = (f"r{n},102,2025-04-01T00:{n:02},{n}" for n in range(60))
    (tmp_path / "log.csv").write_text("\n".join(["id,vehicle,date,odometer", *lines]))
    command("import", "odometer", tmp_path / "log.csv")
    mirror = {}
    cursor = follow(api, mirror, 0, size=100)["cursor"]
    undo(depot, depot.changes.latest("revision").pk, "test")
    assert len(follow(api, mirror, cursor, size=100)["results"]) == 60
    assert [record["date"] for (kind, _pk), record in mirror.items() if kind == "odometer"] == ["2025-03-01"]


def test_work_orders_are_in_the_feed_of_clients_that_ask(api, depot, write):
    yard = Yard(depot, write)
    start = api.get("changes/?page_size=1000")["cursor"]
    first, *_others = yard.do(orders.release_days, yard.day(0), yard.day(2))
    yard.close(first)
    assert {change["kind"] for change in api.all(f"changes/?since={start}")} == {"services"}
    both = api.all(f"changes/?since={start}&include=visits&page_size=1")
    visits = [change for change in both if change["kind"] == "visits"]
    assert visits == api.all("changes/?kind=visits") != both
    assert [change["record"] for change in visits] == [api.get(f"visits/{c['id']}/") for c in visits]
    assert (visits[-1]["pk"], visits[-1]["record"]["status"]) == (first.pk, "closed")
