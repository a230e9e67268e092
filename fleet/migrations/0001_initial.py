import django.core.serializers.json
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='Depot',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.SlugField(max_length=40, unique=True, verbose_name='code')),
                ('simulated', models.BooleanField(default=False)),
                ('revision', models.BigIntegerField(default=0)),
                ('name', models.CharField(default='Depot', max_length=100, verbose_name='name')),
                ('time_zone', models.CharField(default='UTC', max_length=64, verbose_name='time zone')),
                ('distance_unit', models.CharField(choices=[('km', 'km'), ('mi', 'mi')], default='km', max_length=2, verbose_name='distance unit')),
                ('currency', models.CharField(blank=True, max_length=8, verbose_name='currency')),
                ('records_from', models.DateField(blank=True, null=True, verbose_name='records are complete from')),
                ('as_of', models.DateField(blank=True, null=True, verbose_name='analyse as of')),
                ('confidence', models.FloatField(default=0.9, verbose_name='confidence of bounds')),
                ('policy', models.CharField(blank=True, choices=[('labour', 'Fewest failures for the hours'), ('cost', 'Least cost'), ('norms', 'Optimal interval within the norms'), ('regulation', 'Present calendar')], max_length=12, verbose_name='policy')),
                ('horizon_days', models.PositiveIntegerField(default=28, verbose_name='days to plan ahead')),
                ('inspection_hours_per_day', models.FloatField(blank=True, null=True, verbose_name='inspection hours a day')),
                ('labour_cost_per_hour', models.FloatField(blank=True, null=True, verbose_name='cost of a labour hour')),
                ('labour_hours_per_day', models.FloatField(blank=True, null=True, verbose_name='workshop hours a day')),
                ('bays', models.PositiveIntegerField(blank=True, null=True, verbose_name='bays')),
                ('visit_minutes', models.FloatField(default=10.0, verbose_name='overhead of a visit, minutes')),
                ('working_days', models.CharField(default='mon,tue,wed,thu,fri,sat,sun', max_length=27, verbose_name='working days')),
                ('holidays', models.TextField(blank=True, verbose_name='holidays')),
                ('peak_vehicles', models.PositiveIntegerField(blank=True, null=True, verbose_name='vehicles needed at the peak')),
                ('group_2_share', models.FloatField(default=0.15, verbose_name='suggest group 2 from this return share')),
                ('group_4_share', models.FloatField(default=0.05, verbose_name='suggest group 4 below this return share')),
            ],
            options={
                'constraints': [models.CheckConstraint(condition=models.Q(('confidence__gt', 0), ('confidence__lt', 1)), name='depot_confidence'), models.CheckConstraint(condition=models.Q(('horizon_days__gte', 1)), name='depot_horizon')],
            },
        ),
        migrations.CreateModel(
            name='Change',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.BigIntegerField()),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('who', models.CharField(max_length=200)),
                ('source', models.CharField(choices=[('form', 'Form'), ('import', 'Import'), ('api', 'API'), ('command', 'Command line'), ('undo', 'Undo'), ('simulation', 'Simulation')], max_length=12)),
                ('label', models.CharField(blank=True, max_length=300)),
                ('counts', models.JSONField(default=dict)),
                ('undone_at', models.DateTimeField(null=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='changes', to='fleet.depot')),
            ],
        ),
        migrations.CreateModel(
            name='EquipmentType',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('key', models.CharField(max_length=300)),
                ('code', models.CharField(max_length=60)),
                ('name', models.CharField(blank=True, max_length=200)),
                ('group', models.PositiveSmallIntegerField(choices=[(1, '1: a failure endangers safety'), (2, '2: a failure sends the vehicle back'), (3, '3: a failure is put right at maintenance'), (4, '4: the vehicle can run on for a while')], null=True)),
                ('safety_related', models.BooleanField(null=True)),
                ('regulation_days', models.FloatField(null=True)),
                ('max_days', models.FloatField(null=True)),
                ('inspection_minutes', models.FloatField(null=True)),
                ('running_in_days', models.FloatField(null=True)),
                ('failure_cost', models.FloatField(null=True)),
                ('replacement_cost', models.FloatField(null=True)),
                ('replacement_minutes', models.FloatField(null=True)),
                ('life_law', models.CharField(blank=True, choices=[('exponential', 'Exponential'), ('weibull', 'Weibull'), ('normal', 'Normal'), ('lognormal', 'Lognormal'), ('rayleigh', 'Rayleigh'), ('uniform', 'Uniform')], max_length=12)),
                ('access_class', models.CharField(blank=True, choices=[('in_place', 'Checked in place'), ('better_removed', 'Better checked removed'), ('only_removed', 'Checked only when removed')], max_length=16)),
                ('access_minutes', models.FloatField(null=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('parent', models.ForeignKey(null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='parts', to='fleet.equipmenttype')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Parameter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('key', models.CharField(max_length=300)),
                ('code', models.CharField(max_length=60)),
                ('name', models.CharField(blank=True, max_length=200)),
                ('unit', models.CharField(blank=True, max_length=20)),
                ('nominal', models.FloatField()),
                ('lower_limit', models.FloatField(null=True)),
                ('upper_limit', models.FloatField(null=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='parameters', to='fleet.equipmenttype')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='SavedMapping',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=20)),
                ('signature', models.CharField(max_length=32)),
                ('options', models.JSONField()),
                ('used_at', models.DateTimeField()),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='mappings', to='fleet.depot')),
            ],
        ),
        migrations.CreateModel(
            name='Vehicle',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('key', models.CharField(max_length=300)),
                ('number', models.CharField(max_length=40)),
                ('in_service_from', models.DateField(null=True)),
                ('retired_on', models.DateField(null=True)),
                ('from_log', models.BooleanField(default=False)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Service',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('at', models.DateTimeField()),
                ('external_id', models.CharField(blank=True, max_length=100)),
                ('key', models.BigIntegerField()),
                ('position', models.PositiveSmallIntegerField(null=True)),
                ('action', models.CharField(choices=[('inspection', 'Inspection'), ('adjustment', 'Adjustment'), ('repair', 'Repair'), ('replacement', 'Replacement'), ('removal', 'Removal')], default='inspection', max_length=12)),
                ('serial', models.CharField(blank=True, max_length=60)),
                ('odometer_km', models.FloatField(null=True)),
                ('downtime_minutes', models.FloatField(null=True)),
                ('by_condition', models.BooleanField(default=False)),
                ('note', models.TextField(blank=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('equipment', models.ForeignKey(null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.equipmenttype')),
                ('vehicle', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.vehicle')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Reading',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('at', models.DateTimeField()),
                ('external_id', models.CharField(blank=True, max_length=100)),
                ('key', models.BigIntegerField()),
                ('position', models.PositiveSmallIntegerField(null=True)),
                ('value', models.FloatField()),
                ('confirmed', models.BooleanField(default=False)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('parameter', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.parameter')),
                ('vehicle', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.vehicle')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='OdometerReading',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('at', models.DateTimeField()),
                ('external_id', models.CharField(blank=True, max_length=100)),
                ('key', models.BigIntegerField()),
                ('odometer_km', models.FloatField()),
                ('new_meter', models.BooleanField(default=False)),
                ('confirmed', models.BooleanField(default=False)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('vehicle', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.vehicle')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Incident',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('at', models.DateTimeField()),
                ('external_id', models.CharField(blank=True, max_length=100)),
                ('key', models.BigIntegerField()),
                ('position', models.PositiveSmallIntegerField(null=True)),
                ('kind', models.CharField(choices=[('fault', 'Fault'), ('failure', 'Failure')], max_length=8)),
                ('found_by', models.CharField(blank=True, choices=[('inspection', 'At an inspection'), ('release', 'At release')], max_length=12)),
                ('odometer_km', models.FloatField(null=True)),
                ('downtime_minutes', models.FloatField(null=True)),
                ('repair_minutes', models.FloatField(null=True)),
                ('under_repair', models.BooleanField(default=False)),
                ('cause', models.CharField(blank=True, max_length=200)),
                ('remedy', models.CharField(blank=True, choices=[('repair', 'Repair'), ('replacement', 'Replacement')], max_length=12)),
                ('note', models.TextField(blank=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.equipmenttype')),
                ('vehicle', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.vehicle')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='VehicleModel',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('key', models.CharField(max_length=300)),
                ('name', models.CharField(max_length=100)),
                ('type', models.CharField(blank=True, choices=[('trolleybus', 'Trolleybus'), ('battery_trolleybus', 'Battery trolleybus'), ('electric_bus', 'Electric bus'), ('tram', 'Tram')], max_length=20)),
                ('load_tonnes', models.FloatField(null=True)),
                ('design_km', models.FloatField(null=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.AddField(
            model_name='vehicle',
            name='model',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='vehicles', to='fleet.vehiclemodel'),
        ),
        migrations.CreateModel(
            name='Fitment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('key', models.CharField(max_length=300)),
                ('quantity', models.PositiveSmallIntegerField(default=1)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='fitments', to='fleet.equipmenttype')),
                ('model', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='fitments', to='fleet.vehiclemodel')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ChangeItem',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=20)),
                ('record_id', models.BigIntegerField()),
                ('before', models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True)),
                ('after', models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder, null=True)),
                ('change', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='items', to='fleet.change')),
            ],
            options={
                'indexes': [models.Index(fields=['kind', 'record_id'], name='changeitem_record')],
            },
        ),
        migrations.AddConstraint(
            model_name='change',
            constraint=models.UniqueConstraint(fields=('depot', 'revision'), name='change_revision'),
        ),
        migrations.AddConstraint(
            model_name='equipmenttype',
            constraint=models.UniqueConstraint(fields=('depot', 'key'), name='equipmenttype_key'),
        ),
        migrations.AddConstraint(
            model_name='equipmenttype',
            constraint=models.CheckConstraint(condition=models.Q(('group__range', (1, 4))), name='equipment_group'),
        ),
        migrations.AddConstraint(
            model_name='equipmenttype',
            constraint=models.CheckConstraint(condition=models.Q(('regulation_days__gt', 0)), name='equipment_regulation'),
        ),
        migrations.AddConstraint(
            model_name='equipmenttype',
            constraint=models.CheckConstraint(condition=models.Q(('max_days__gt', 0)), name='equipment_max_days'),
        ),
        migrations.AddConstraint(
            model_name='equipmenttype',
            constraint=models.CheckConstraint(condition=models.Q(('inspection_minutes__gt', 0)), name='equipment_minutes'),
        ),
        migrations.AddConstraint(
            model_name='parameter',
            constraint=models.UniqueConstraint(fields=('depot', 'key'), name='parameter_key'),
        ),
        migrations.AddConstraint(
            model_name='parameter',
            constraint=models.CheckConstraint(condition=models.Q(('lower_limit__lt', models.F('nominal'))), name='parameter_lower'),
        ),
        migrations.AddConstraint(
            model_name='parameter',
            constraint=models.CheckConstraint(condition=models.Q(('upper_limit__gt', models.F('nominal'))), name='parameter_upper'),
        ),
        migrations.AddConstraint(
            model_name='savedmapping',
            constraint=models.UniqueConstraint(fields=('depot', 'kind', 'signature'), name='mapping_key'),
        ),
        migrations.AddIndex(
            model_name='service',
            index=models.Index(fields=['vehicle', 'at'], name='service_vehicle'),
        ),
        migrations.AddIndex(
            model_name='service',
            index=models.Index(fields=['depot', 'at'], name='service_at'),
        ),
        migrations.AddIndex(
            model_name='service',
            index=models.Index(fields=['depot', 'revision'], name='service_revision'),
        ),
        migrations.AddConstraint(
            model_name='service',
            constraint=models.UniqueConstraint(condition=models.Q(('external_id', ''), _negated=True), fields=('depot', 'external_id'), name='service_id'),
        ),
        migrations.AddConstraint(
            model_name='service',
            constraint=models.UniqueConstraint(fields=('key', 'depot', 'external_id'), name='service_key'),
        ),
        migrations.AddConstraint(
            model_name='service',
            constraint=models.CheckConstraint(condition=models.Q(('odometer_km__gte', 0)), name='service_odometer'),
        ),
        migrations.AddConstraint(
            model_name='service',
            constraint=models.CheckConstraint(condition=models.Q(('downtime_minutes__gte', 0)), name='service_downtime'),
        ),
        migrations.AddIndex(
            model_name='reading',
            index=models.Index(fields=['vehicle', 'at'], name='reading_vehicle'),
        ),
        migrations.AddIndex(
            model_name='reading',
            index=models.Index(fields=['depot', 'at'], name='reading_at'),
        ),
        migrations.AddIndex(
            model_name='reading',
            index=models.Index(fields=['depot', 'revision'], name='reading_revision'),
        ),
        migrations.AddConstraint(
            model_name='reading',
            constraint=models.UniqueConstraint(condition=models.Q(('external_id', ''), _negated=True), fields=('depot', 'external_id'), name='reading_id'),
        ),
        migrations.AddConstraint(
            model_name='reading',
            constraint=models.UniqueConstraint(fields=('key', 'depot', 'external_id', 'value'), name='reading_key'),
        ),
        migrations.AddIndex(
            model_name='odometerreading',
            index=models.Index(fields=['vehicle', 'at'], name='odometerreading_vehicle'),
        ),
        migrations.AddIndex(
            model_name='odometerreading',
            index=models.Index(fields=['depot', 'at'], name='odometerreading_at'),
        ),
        migrations.AddIndex(
            model_name='odometerreading',
            index=models.Index(fields=['depot', 'revision'], name='odometerreading_revision'),
        ),
        migrations.AddConstraint(
            model_name='odometerreading',
            constraint=models.UniqueConstraint(condition=models.Q(('external_id', ''), _negated=True), fields=('depot', 'external_id'), name='odometerreading_id'),
        ),
        migrations.AddConstraint(
            model_name='odometerreading',
            constraint=models.UniqueConstraint(fields=('key', 'depot', 'external_id', 'odometer_km'), name='odometer_key'),
        ),
        migrations.AddConstraint(
            model_name='odometerreading',
            constraint=models.CheckConstraint(condition=models.Q(('odometer_km__gte', 0)), name='odometer_km'),
        ),
        migrations.AddIndex(
            model_name='incident',
            index=models.Index(fields=['vehicle', 'at'], name='incident_vehicle'),
        ),
        migrations.AddIndex(
            model_name='incident',
            index=models.Index(fields=['depot', 'at'], name='incident_at'),
        ),
        migrations.AddIndex(
            model_name='incident',
            index=models.Index(fields=['depot', 'revision'], name='incident_revision'),
        ),
        migrations.AddIndex(
            model_name='incident',
            index=models.Index(condition=models.Q(('under_repair', True)), fields=['depot'], name='incident_open'),
        ),
        migrations.AddConstraint(
            model_name='incident',
            constraint=models.UniqueConstraint(condition=models.Q(('external_id', ''), _negated=True), fields=('depot', 'external_id'), name='incident_id'),
        ),
        migrations.AddConstraint(
            model_name='incident',
            constraint=models.UniqueConstraint(fields=('key', 'depot', 'external_id'), name='incident_key'),
        ),
        migrations.AddConstraint(
            model_name='incident',
            constraint=models.CheckConstraint(condition=models.Q(('kind__in', ['fault', 'failure'])), name='incident_kind'),
        ),
        migrations.AddConstraint(
            model_name='incident',
            constraint=models.CheckConstraint(condition=models.Q(('downtime_minutes__gte', 0)), name='incident_downtime'),
        ),
        migrations.AddConstraint(
            model_name='incident',
            constraint=models.CheckConstraint(condition=models.Q(('odometer_km__gte', 0)), name='incident_odometer'),
        ),
        migrations.AddConstraint(
            model_name='vehiclemodel',
            constraint=models.UniqueConstraint(fields=('depot', 'key'), name='vehiclemodel_key'),
        ),
        migrations.AddConstraint(
            model_name='vehicle',
            constraint=models.UniqueConstraint(fields=('depot', 'key'), name='vehicle_key'),
        ),
        migrations.AddConstraint(
            model_name='vehicle',
            constraint=models.CheckConstraint(condition=models.Q(('retired_on__gte', models.F('in_service_from'))), name='vehicle_dates'),
        ),
        migrations.AddConstraint(
            model_name='fitment',
            constraint=models.UniqueConstraint(fields=('depot', 'key'), name='fitment_key'),
        ),
    ]
