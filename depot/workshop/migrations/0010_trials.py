
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('fleet', '0013_on_time_target'),
        ('planning', '0009_where_a_fault_was_found'),
    ]

    operations = [
        migrations.CreateModel(
            name='Trial',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('started_on', models.DateField()),
                ('stopped_on', models.DateField(null=True)),
                ('share', models.FloatField()),
                ('seed', models.BigIntegerField()),
                ('expected_gain', models.FloatField(null=True)),
                ('expected_months', models.PositiveSmallIntegerField(null=True)),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='trials', to='fleet.depot')),
            ],
        ),
        migrations.CreateModel(
            name='TrialSchedule',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('intervals', models.JSONField()),
                ('trial', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='schedules', to='planning.trial')),
            ],
        ),
        migrations.CreateModel(
            name='TrialVehicle',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('matched_set', models.PositiveIntegerField()),
                ('on_plan', models.BooleanField()),
                ('trial', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='members', to='planning.trial')),
                ('vehicle', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.vehicle')),
            ],
        ),
        migrations.AddConstraint(
            model_name='trial',
            constraint=models.UniqueConstraint(condition=models.Q(('stopped_on', None)), fields=('depot',), name='one_open_trial'),
        ),
        migrations.AddConstraint(
            model_name='trial',
            constraint=models.CheckConstraint(condition=models.Q(('stopped_on__gte', models.F('started_on'))), name='trial_stops_later'),
        ),
        migrations.AddConstraint(
            model_name='trialschedule',
            constraint=models.UniqueConstraint(fields=('trial', 'day'), name='trial_schedule_once'),
        ),
        migrations.AddConstraint(
            model_name='trialvehicle',
            constraint=models.UniqueConstraint(fields=('trial', 'vehicle'), name='one_arm_each'),
        ),
    ]
