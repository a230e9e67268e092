import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError
from django.utils.html import escape

from depot.accounts.models import Membership, Token
from depot.accounts.tokens import find_token
from fleet.errors import Refused
from fleet.models import Depot
from tests.conftest import PASSWORD


@pytest.fixture
def admin(client_as):
    return client_as("admin")


@pytest.fixture
def north(db):
    return Depot.objects.create(code="north")


def has_password(username, password):
    return User.objects.get(username=username).check_password(password)


def change(client, user, depot, **fields):
    return client.post(f"/people/{depot.memberships.get(user=user).pk}/", fields)


def test_an_admin_adds_promotes_resets_and_removes_a_person(admin, depot):
    added = admin.post("/people/", {"username": "Диспетчер", "role": "dispatcher"})
    user, first = User.objects.get(username="Диспетчер"), added.context["password"]
    assert user.check_password(first) and first in added.text and "no-store" in added["Cache-Control"]
    assert first not in admin.get("/people/").text
    assert "already works" in admin.post("/people/", {"username": "диспетчер", "role": "admin"}).text
    change(admin, user, depot, role="planner")
    change(admin, user, depot, role="owner")
    second = change(admin, user, depot, action="password").context["password"]
    assert has_password("Диспетчер", second) and not has_password("Диспетчер", first)
    change(admin, user, depot, action="remove")
    assert not User.objects.filter(pk=user.pk).exists()
    assert list(depot.access_changes.order_by("pk").values_list("who", "action", "role")) == [
        ("admin-main", "added", "dispatcher"),
        ("admin-main", "role", "planner"),
        ("admin-main", "password", "planner"),
        ("admin-main", "removed", "planner"),
    ]


@pytest.mark.parametrize("fields", [{"role": "viewer"}, {"action": "remove"}])
def test_the_last_admin_stays(admin, member, depot, fields):
    change(admin, member("admin"), depot, **fields)
    assert depot.memberships.get().role == "admin"


def test_an_admin_cannot_take_over_a_login_of_another_depot(admin, member, depot, north):
    outsider = member("admin", north)
    assert "is taken" in admin.post("/people/", {"username": "ADMIN-north", "role": "viewer"}).text
    assert outsider.memberships.count() == 1
    depot.memberships.create(user=outsider, role="viewer")
    # Being a mere member of the other depot is not enough.
    north.memberships.create(user=member("admin"), role="planner")
    assert change(admin, outsider, depot, action="password").status_code == 302
    change(admin, outsider, depot, action="remove")
    assert has_password("admin-north", PASSWORD)
    assert list(outsider.memberships.values_list("depot__code", "role")) == [("north", "admin")]


def test_a_password_that_another_admin_set_does_not_open_a_second_depot(admin, client_as, member, north):
    known = (
        client_as("admin", north)
        .post("/people/", {"username": "shared", "role": "viewer"})
        .context["password"]
    )
    north.memberships.create(user=member("admin"), role="admin")
    new = admin.post("/people/", {"username": "shared", "role": "planner"}).context["password"]
    assert has_password("shared", new) and not has_password("shared", known)
    assert Membership.objects.filter(user__username="shared").count() == 2


def test_a_token_is_shown_once_stored_hashed_and_revoked(admin):
    issued = admin.post("/people/", {"name": "<b>room", "role": "viewer", "days": 30})
    secret = issued.context["secret"]
    token = find_token(secret)
    assert secret in issued.text and (token.expires_at - token.created_at).days in (29, 30)
    page = admin.get("/people/").text
    assert secret not in page and escape("<b>room") in page and "<b>room" not in page
    assert secret not in str(Token.objects.values().get())
    admin.post(f"/people/tokens/{token.pk}/revoke/")
    with pytest.raises(Refused, match="revoked"):
        find_token(secret)


def test_only_an_admin_of_every_real_depot_adds_one(admin, client_as, member):
    demo = Depot.objects.create(code="demo", simulated=True)
    assert client_as("admin", demo).post("/depots/new/", {"name": "x", "code": "x"}).status_code == 403
    assert "Another depot" in admin.post("/depots/new/", {"name": "x", "code": "MAIN"}).text
    assert admin.post("/depots/new/", {"name": "East", "code": "east"}).status_code == 302
    request = admin.get("/people/").wsgi_request
    assert (request.depot.name, request.role) == ("East", "admin")


def test_the_commands_add_a_depot_and_share_a_person(command, depot):
    first = command("user", "anna", "--role", "admin").strip()
    assert has_password("anna", first)
    assert command("depots", "--add", "east", "--name", "East") == "east\tEast\nmain\tDepot\n"
    password = command("user", "anna", "--role", "viewer", "--depot", "east").strip()
    assert command("user", "Anna", "--role", "planner", "--depot", "east") == ""
    assert (command("user", "--depot", "east"), has_password("anna", password)) == ("anna\tplanner\n", True)
    command("user", "anna", "--remove", "--depot", "east")
    assert (command("user", "--depot", "east"), command("user", "--depot", "main")) == ("", "anna\tadmin\n")


def test_the_token_command_prints_the_secret_alone_and_revokes_by_name(command, depot):
    secret, end = command("token", "room", "--role", "dispatcher").split("\n")
    assert (find_token(secret).role, end) == ("dispatcher", "")
    command("token", "room", "--revoke")
    assert Token.objects.get().revoked_at


@pytest.mark.parametrize(
    ("call", "status"),
    [
        (["user", "anna"], 2),
        (["user", "--role", "admin"], 2),
        (["user", "anna", "--remove", "--role", "admin"], 2),
        (["user", "anna", "--reset-password"], 1),
        (["user", "two words", "--role", "admin"], 1),
        (["user", "", "--role", "admin"], 1),
        (["token", " ", "--role", "admin"], 1),
        (["token", "room", "--role", "admin", "--days", "0"], 1),
        (["token", "room", "--revoke"], 1),
        (["depots", "--add", "два"], 1),
        (["depots", "--add", "main"], 1),
    ],
)
def test_a_bad_call_changes_nothing(command, depot, call, status):
    with pytest.raises(CommandError) as refusal:
        command(*call)
    assert refusal.value.returncode == status
    assert (User.objects.count(), Token.objects.count(), Depot.objects.count()) == (0, 0, 1)
