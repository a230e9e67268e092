"""Walks every route of the URLconf as each role, as the admin of another depot and as a stranger."""

import io
import re
from datetime import timedelta
from fnmatch import fnmatchcase
from itertools import product
from typing import Any, NamedTuple
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.db.models import Value
from django.db.models.functions import Concat
from django.http import HttpResponse
from django.test import Client
from django.urls import URLResolver, get_resolver, path

from depot.accounts.tokens import issue_token
from depot.api.endpoint import Endpoint
from depot.operation.deliveries.webhooks import add_webhook
from depot.operation.recompute import recompute
from depot.reports import all_reports
from depot.simulation import fill_depot
from depot.workshop.models import WorkOrder
from depot.workshop.orders import release_days
from fleet.access import Role
from fleet.importing.web.uploads import Upload
from fleet.models import Change, Depot, Incident, OdometerReading, Parameter, Reading, Service, Vehicle
from fleet.records import KINDS, Writer, changing
from reliability.studies.saving import save_scenario

# In every name of the walked depot, so that any leak of its records shows.
MARK = "qzqz"
PUBLIC = {
    "login/",
    "logout/",
    "healthz",
    "calendar.ics",
    "api/schema/",
    "api/docs/",
    "api/v1/<anything:rest>",
}
# Anyone may write their own session and choices, and fill the cache of the backtest.
WRITE = re.compile(
    r'(INSERT INTO|UPDATE|DELETE FROM) "(?!django_session|accounts_preference|reliability_scoredorigin)'
)
NEEDED_QUERIES = {"units/<int:pk>/": "?serial=u1"}
OWN_SAMPLES = {"records/<record_kind:kind>/merge/": {"records/": ["vehicles", "equipment"]}}
LOGS = ("incidents", "services", "odometer", "readings", "holds", "absences", "alerts")
# The least roles that may read and change, apart from what the views declare. The first match counts.
PROMISES = [
    ("/people/*", Role.ADMIN, Role.ADMIN),
    ("/webhooks/*", Role.ADMIN, Role.ADMIN),
    ("/depots/new/", Role.ADMIN, Role.ADMIN),
    ("/import/*", Role.PLANNER, Role.PLANNER),
    ("/settings/*", Role.PLANNER, Role.PLANNER),
    ("/changes/*", Role.PLANNER, Role.PLANNER),
    ("/records/*/merge/", Role.PLANNER, Role.PLANNER),
    *((f"/records/{kind}/?*", Role.DISPATCHER, Role.DISPATCHER) for kind in LOGS),
    ("/today/pull-out/", Role.VIEWER, Role.VIEWER),
    ("/today/*", Role.DISPATCHER, Role.DISPATCHER),
    ("/jobs/*/*/", Role.MECHANIC, Role.MECHANIC),
    ("/work-orders/*/close/", Role.MECHANIC, Role.MECHANIC),
    *((f"/work-orders/{page}/", Role.PLANNER, Role.PLANNER) for page in ("new", "*/jobs", "*/reopen")),
    ("/work-orders/*[0-9]/", Role.VIEWER, Role.PLANNER),
    ("/plan/visit/*", Role.VIEWER, Role.PLANNER),
    ("/plan/release/", Role.PLANNER, Role.PLANNER),
    ("/records/*/?*", Role.PLANNER, Role.PLANNER),
    *((f"/api/v1/{kind}/*", Role.VIEWER, Role.DISPATCHER) for kind in LOGS),
    *((f"/api/v1/visits/*/{action}/", Role.VIEWER, Role.MECHANIC) for action in ("close", "report")),
    ("/api/v1/*", Role.VIEWER, Role.PLANNER),
]


class Call(NamedTuple):
    method: str
    url: str
    view: Any
    names_a_record: bool

    @property
    def is_api(self):
        return issubclass(getattr(self.view, "cls", object), Endpoint)

    @property
    def least_role(self):
        promised = (roles for pattern, *roles in PROMISES if fnmatchcase(self.url, pattern))
        return (next(promised, None) or self.view.required_roles)[self.method != "GET"]


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, prefix + str(entry.pattern))
        else:
            yield prefix + str(entry.pattern), entry.callback


def samples(depot):
    """What a parameter can be, by the part of the path before it."""
    order = WorkOrder.objects.filter(depot=depot).latest("day")
    webhook = depot.webhooks.get()
    first = {name: kind.records(depot).earliest("pk").pk for name, kind in KINDS.items()}
    return {
        "records/": ["incidents", "vehicles"],
        "reports/": list(all_reports())[:2],
        "vehicles/": [first["vehicles"]],
        "equipment/": [Parameter.objects.filter(depot=depot).earliest("pk").equipment_id],
        "changes/": [depot.changes.get(source=Change.Source.IMPORT).pk],
        "people/": [depot.memberships.get(role=Role.VIEWER).pk],
        "people/tokens/": [depot.tokens.earliest("pk").pk],
        "webhooks/": [webhook.pk],
        f"webhooks/{webhook.pk}/resend/": [webhook.deliveries.earliest("pk").pk],
        "depots/": [depot.pk],
        "test-bench/confirm/": [Reading.objects.filter(depot=depot).earliest("pk").pk],
        "data-quality/readings/": [OdometerReading.objects.filter(depot=depot).earliest("pk").pk],
        "today/repaired/": [Incident.objects.get(depot=depot, under_repair=True).pk],
        "today/defer/": [Incident.objects.get(depot=depot, under_repair=True).pk],
        "today/end-hold/": [first["holds"]],
        "today/release/": [first["vehicles"]],
        "plan/day/": [order.day],
        "shifts/": [order.day],
        "plan/visit/": [order.vehicle_id],
        f"plan/visit/{order.vehicle_id}/": [order.day],
        "work-orders/": [order.pk],
        "jobs/": [order.pk],
        "scenarios/": [depot.scenarios.get().pk],
        "units/": [Service.objects.get(depot=depot, serial="u1").equipment_id],
        "import/": [upload_of(depot).token],
        "import/templates/": ["incidents"],
        "api/v1/visits/": [order.pk],
        **{f"records/{name}/": [pk] for name, pk in first.items()},
        **{f"api/v1/{name}/": [f"~{pk}"] for name, pk in first.items()},
    }


def upload_of(depot):
    upload = Upload.receive(depot, KINDS["vehicles"], [SimpleUploadedFile(f"{MARK}.csv", b"number\n1\n")])
    upload.write("job", {"state": "failed", "cause": MARK, "refused": 1})
    upload.write("rejected", [])
    return upload


def filled(route, known, names_a_record=False):
    before, *rest = re.split(r"<[^>]+>", route, maxsplit=1)
    if not rest:
        yield f"/{route}", names_a_record
        return
    assert before in known, f"Give `samples` a value for the parameter of {route}"
    for value in known[before]:
        is_key = bool(re.fullmatch(r"~?\d+|[\da-f-]{36}", str(value)))
        yield from filled(f"{before}{value}{rest[0]}", known, names_a_record or is_key)


def calls(depot):
    known = samples(depot)
    for route, view in routes():
        if route not in PUBLIC:
            values = known | OWN_SAMPLES.get(route, {})
            writes = ("POST", "PUT", "PATCH", "DELETE")
            methods = (
                [m for m in ("GET", *writes) if hasattr(view.cls, m.lower())]
                if hasattr(view, "cls")
                else None
            )
            for (url, names_a_record), method in product(filled(route, values), methods or ("GET", "POST")):
                yield Call(method, url + NEEDED_QUERIES.get(route, ""), view, names_a_record)


class Visitor:
    def __init__(self, browser, token=None):
        self.browser = browser
        self.system = Client(headers={"Authorization": f"Bearer {token}"} if token else {})

    def send(self, call, query=""):
        """The response, and whether anything was written. That is then taken back."""
        statements = []

        def watch(execute, sql, *rest):
            statements.append(sql)
            return execute(sql, *rest)

        with transaction.atomic(), connection.execute_wrapper(watch):
            url = call.url + (query.replace("?", "&") if "?" in call.url else query)
            response = (self.system if call.is_api else self.browser).generic(call.method, url)
            transaction.set_rollback(True)
        return response, any(map(WRITE.match, statements))


def text_of(response):
    content = response.getvalue()
    if content.startswith(b"PK"):
        with ZipFile(io.BytesIO(content)) as book:
            content = b"".join(book.read(name) for name in book.namelist())
    return content.decode(errors="replace") + str(response.headers)


def furnish(depot, mark):
    fill_depot(depot, vehicles=2, years=0.2, seed=1)
    for kind in KINDS.values():
        for column in {"number", "name", "note"} & kind.by_name.keys():
            kind.records(depot).update(
                **{column: Concat(column, Value(mark), output_field=kind.model._meta.get_field(column))}
            )
    Vehicle.objects.filter(depot=depot).update(key=Concat("key", Value(mark)))
    fitted = Service.objects.filter(depot=depot).latest("at", "pk")
    equipment = Parameter.objects.filter(depot=depot)[0].equipment
    Service.objects.filter(pk=fitted.pk).update(
        equipment=equipment, position=1, action="replacement", serial="u1"
    )
    Incident.objects.filter(pk=Incident.objects.filter(depot=depot).latest("at").pk).update(under_repair=True)
    with changing(depot, mark, Change.Source.IMPORT, mark) as batch:
        Writer(batch, KINDS["fitments"]).write([{"model": f"m{mark}", "equipment": equipment.code}])
        Writer(batch, KINDS["packages"]).write([{"code": f"p{mark}", "name": mark, "every_days": 7}])
        Writer(batch, KINDS["shifts"]).write([{"code": f"s{mark}", "starts": "00:00", "ends": "00:00"}])
        Writer(batch, KINDS["crews"]).write([{"shift": f"s{mark}", "trade": mark, "people": 9}])
        away = {"vehicle": fitted.vehicle.number, "from": depot.today + timedelta(20), "reason": mark}
        Writer(batch, KINDS["absences"]).write([away])
        Writer(batch, KINDS["holds"]).write([away | {"date": depot.today}])
        alert = {"vehicle": fitted.vehicle.number, "code": mark, "equipment": equipment.code}
        Writer(batch, KINDS["alerts"]).write([alert | {"date": depot.today, "text": mark}])
        Writer(batch, KINDS["alert_rules"]).write([alert | {"verdict": "check", "note": mark}])
    add_webhook(depot, f"https://control{mark}.invalid/", mark)
    recompute(depot)
    with changing(depot, mark, Change.Source.FORM) as batch:
        release_days(batch, depot.today, depot.today + timedelta(7))
        save_scenario(batch, "peak", f"s{mark}", {"needed": 1})


@pytest.fixture
def visitor(client_as):
    return lambda role, of: Visitor(client_as(role, of), issue_token(of, f"{role} {of.code}", role, of.code))


def test_every_route_says_who_may_open_it():
    undeclared = [route for route, view in routes() if not hasattr(view, "required_roles")]
    assert undeclared == []
    open_to_all = {
        route
        for route, view in routes()
        if view.required_roles is None and not Call("", "", view, False).is_api
    }
    assert open_to_all == PUBLIC


def test_a_view_that_says_nothing_is_closed(client_as, monkeypatch):
    forgotten = path("forgotten/", lambda request: HttpResponse())
    monkeypatch.setattr(get_resolver(), "url_patterns", [forgotten, *get_resolver().url_patterns])
    assert client_as("admin").get("/forgotten/").status_code == 403


@pytest.mark.exhaustive
def test_each_route_admits_its_roles_and_shows_nothing_to_others(depot, visitor, monkeypatch):
    walked, other = depot, Depot.objects.create(code="other")
    Depot.objects.filter(pk=walked.pk).update(name=MARK, code=MARK)
    walked.refresh_from_db()
    Depot.objects.filter(pk=other.pk).update(simulated=True)
    furnish(walked, MARK)
    furnish(other, "")
    members = {role: visitor(role, walked) for role in Role}
    outsider, stranger = visitor(Role.ADMIN, other), Visitor(Client())
    walk, faults, marked = list(calls(walked)), [], 0
    # Unlike the database, the upload's files are not taken back after each call.
    monkeypatch.setattr(Upload, "write", lambda *args: None)
    for call in walk:
        answers = {role: members[role].send(call) for role in roles_to_try(call)}
        page = text_of(answers[list(answers)[-1]][0])
        marked += call.is_api and MARK in page
        found = [
            *member_faults(call, answers),
            *outsider_faults(call, outsider, walked, page),
            *stranger_faults(call, stranger),
        ]
        faults += [f"{call.method} {call.url}: {fault}" for fault in found]
    assert not faults, "\n".join(faults)
    assert marked > 20, "The mark must be visible from inside, or its absence outside would prove nothing"


def roles_to_try(call):
    """Most pages answer a POST as they do a GET, so it is enough that the least role gets through."""
    return [role for role in Role if call.is_api or call.method == "GET" or call.least_role.includes(role)]


def member_faults(call, answers):
    for role, (response, wrote) in answers.items():
        status, allowed = response.status_code, role.includes(call.least_role)
        # A 404 would mean that the sample is wrong, and the outsider's 404 with it.
        expected = status < 500 and status not in (401, 403, 404) if allowed else status == 403
        if not expected or _to_login(response):
            yield f"{role} got {status}"
        if wrote and (role is Role.VIEWER or not allowed):
            yield f"{role} changed something"


def outsider_faults(call, outsider, walked, page):
    queries = [""]
    if call.method == "GET" and not call.is_api:
        vehicle = Vehicle.objects.filter(depot=walked).earliest("pk")
        queries += [f"?format={name}" for name in ("csv", "xlsx") if f"format={name}" in page]
        if not call.names_a_record:
            queries.append(f"?q={vehicle.number.removesuffix(MARK)}&vehicle={vehicle.pk}&depot={walked.pk}")
    for query in queries:
        response, wrote = outsider.send(call, query)
        if MARK in text_of(response):
            yield f"another depot's admin saw its records{query and f' with {query}'}"
        if call.names_a_record and (wrote or response.status_code not in (400, 404, 405)):
            yield f"another depot's admin got {response.status_code}"


def stranger_faults(call, stranger):
    response, wrote = stranger.send(call)
    if wrote or not (response.status_code == 401 if call.is_api else _to_login(response)):
        yield f"a stranger got {response.status_code}"


def _to_login(response):
    return response.get("Location", "").startswith("/login/")
