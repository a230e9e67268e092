import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("planning", "0001_initial")]

    operations = [
        migrations.RemoveConstraint("keptdates", "kept_dates_day"),
        migrations.RemoveField("keptdates", "incidents"),
        migrations.AddField("keptdates", "pinned", models.BooleanField(default=False)),
        migrations.AddField("keptdates", "sighting", models.BooleanField(default=False)),
        migrations.AddField("keptdates", "footing", models.JSONField(default=dict)),
        migrations.AlterField("keptdates", "nodes", models.JSONField(null=True)),
        migrations.AlterField(
            "keptdates",
            "depot",
            models.ForeignKey("fleet.depot", django.db.models.deletion.CASCADE, related_name="+"),
        ),
        migrations.AddField("orderjob", "logged_service_id", models.BigIntegerField(null=True)),
    ]
