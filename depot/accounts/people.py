"""Who works in a depot, and in what role.

One login can serve several depots, so whoever sets its password can enter them all. An admin may
therefore do that only for people who work nowhere but in the admin's own depots.
"""

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from depot.accounts.logins import generate_password
from depot.accounts.models import AccessChange, Membership
from fleet.access import Role
from fleet.errors import Refused
from fleet.models import Depot

Action = AccessChange.Action


def find_user(username: str) -> User | None:
    """In any case of letters, so that two people cannot have names that look the same."""
    name = User.normalize_username(username.strip())
    # Compared here: SQLite folds only ASCII.
    users = [user for user in User.objects.all() if user.username.casefold() == name.casefold()]
    return min(users, key=lambda user: user.username != name, default=None)


def out_of_reach(admin: User) -> set[int]:
    """The users who also work in a depot that `admin` does not manage."""
    managed = admin.memberships.filter(role=Role.ADMIN).values("depot")
    return set(Membership.objects.exclude(depot__in=managed).values_list("user", flat=True))


@transaction.atomic
def add_person(
    depot: Depot, username: str, role: Role, who: str, admin: User | None = None
) -> tuple[User, str]:
    """Returns the user and their new password. With no `admin`, the server's owner acts."""
    _lock()
    user = find_user(username)
    if user and depot.memberships.filter(user=user).exists():
        raise Refused(_("This person already works in this depot."), "username")
    if user and admin and user.pk in out_of_reach(admin):
        raise Refused(_("This login is taken. Choose another."), "username")
    membership = depot.memberships.create(user=user or _new_user(username), role=role)
    _note(membership, Action.ADDED, who)
    # Even for a login that exists: an admin of its other depot may know the old password.
    return membership.user, generate_password(membership.user)


@transaction.atomic
def set_role(membership: Membership, role: Role, who: str, was: str | None = None) -> None:
    """`was` is the role that the admin saw."""
    _lock(membership)
    if membership.role != role:
        if was not in (None, membership.role):
            message = _("Not saved: someone gave this person the role “%(role)s” after you opened the page.")
            raise Refused(message % {"role": Role(membership.role).label})
        _keep_an_admin(membership)
        membership.role = role
        membership.save(update_fields=["role"])
        _note(membership, Action.ROLE, who)


@transaction.atomic
def reset_password(membership: Membership, who: str, admin: User | None = None) -> str:
    _lock(membership)
    if admin and membership.user_id in out_of_reach(admin):
        raise Refused(
            _("This person also works in a depot that you do not manage, so you cannot reset their password.")
        )
    _note(membership, Action.PASSWORD, who)
    return generate_password(membership.user)


@transaction.atomic
def remove_person(membership: Membership, who: str) -> None:
    """The login goes with its last depot. The change record keeps the name."""
    _lock(membership)
    _keep_an_admin(membership)
    _note(membership, Action.REMOVED, who)
    membership.delete()
    if not membership.user.memberships.exists():
        membership.user.delete()


def _new_user(username: str) -> User:
    name = User.normalize_username(username.strip())
    try:
        User._meta.get_field("username").clean(name, None)
    except ValidationError:
        raise Refused(
            _("Use letters, digits and . - _ @ only, and at most 150 of them."), "username"
        ) from None
    return User.objects.create_user(name)


def _lock(membership: Membership | None = None) -> None:
    """Changes take turns across depots, since the checks here span them."""
    list(Membership.objects.select_for_update().order_by("pk").values_list("pk"))
    if membership:
        try:
            membership.refresh_from_db(fields=["role"])
        except Membership.DoesNotExist:
            raise Refused(_("This person no longer works in this depot.")) from None


def _keep_an_admin(membership: Membership) -> None:
    others = membership.depot.memberships.filter(role=Role.ADMIN).exclude(pk=membership.pk)
    if membership.role == Role.ADMIN and not others.exists():
        raise Refused(_("A depot needs an admin. Make someone else one first."))


def _note(membership: Membership, action: str, who: str) -> None:
    membership.depot.access_changes.create(
        who=who, action=action, subject=membership.user.username, role=membership.role
    )
