from django.db import migrations
from django.db.models import F


def note_closings(apps, schema_editor):
    orders = apps.get_model("planning", "WorkOrder").objects.using(schema_editor.connection.alias)
    orders.filter(status="closed").update(closed_revision=F("revision"))


class Migration(migrations.Migration):
    dependencies = [("planning", "0004_repairs_and_job_reports")]
    operations = [migrations.RunPython(note_closings, migrations.RunPython.noop)]
