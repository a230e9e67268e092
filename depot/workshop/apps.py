from django.apps import AppConfig


class WorkshopConfig(AppConfig):
    name = "depot.workshop"
    # Tables, migrations, backups and the change record are stored under this label.
    label = "planning"

    def ready(self) -> None:
        from depot.workshop.following import follow_records
        from fleet.records.batch import records_written

        records_written.connect(follow_records)
