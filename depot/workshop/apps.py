from django.apps import AppConfig


class WorkshopConfig(AppConfig):
    name = "depot.workshop"
    # Tables, migrations, backups and the change record are stored under this label.
    label = "planning"
