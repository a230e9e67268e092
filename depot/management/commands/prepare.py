from typing import Any

from django.utils.translation import gettext as _

from depot.operation.first_login import first_logins
from fleet.management.base import PlainCommand


class Command(PlainCommand):
    help = _("Create or upgrade the database and the first login, for another web server")
    requires_system_checks = "__all__"

    def handle(self, *args: Any, **options: Any) -> None:
        for notice in first_logins():
            self.stdout.write(notice)
