import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('fleet', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='WorkOrder',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('added_revision', models.BigIntegerField(default=0)),
                ('revision', models.BigIntegerField(default=0)),
                ('day', models.DateField()),
                ('proposed_on', models.DateField(null=True)),
                ('status', models.CharField(choices=[('pinned', 'Pinned'), ('released', 'Released'), ('closed', 'Closed'), ('cancelled', 'Cancelled')], max_length=10)),
                ('minutes', models.FloatField()),
                ('released_by', models.CharField(blank=True, max_length=200)),
                ('released_at', models.DateTimeField(null=True)),
                ('ended_by', models.CharField(blank=True, max_length=200)),
                ('ended_at', models.DateTimeField(null=True)),
                ('done_on', models.DateField(null=True)),
                ('note', models.TextField(blank=True)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('vehicle', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.vehicle')),
            ],
        ),
        migrations.CreateModel(
            name='OrderJob',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveSmallIntegerField()),
                ('group', models.PositiveSmallIntegerField()),
                ('action', models.CharField(choices=[('inspection', 'Inspection'), ('adjustment', 'Adjustment'), ('repair', 'Repair'), ('replacement', 'Replacement'), ('removal', 'Removal')], max_length=12)),
                ('minutes', models.FloatField()),
                ('due_on', models.DateField(null=True)),
                ('reason', models.JSONField(default=dict)),
                ('done', models.CharField(blank=True, choices=[('inspection', 'Inspection'), ('adjustment', 'Adjustment'), ('repair', 'Repair'), ('replacement', 'Replacement'), ('removal', 'Removal')], max_length=12)),
                ('equipment', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.equipmenttype')),
                ('order', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='jobs', to='planning.workorder')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Clearance',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('covers', models.JSONField()),
                ('reason', models.CharField(max_length=300)),
                ('who', models.CharField(max_length=200)),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
                ('vehicle', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='fleet.vehicle')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('depot', 'day', 'vehicle'), name='clearance_once')],
            },
        ),
        migrations.CreateModel(
            name='KeptDates',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('as_of', models.DateField()),
                ('incidents', models.PositiveIntegerField()),
                ('nodes', models.JSONField()),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('depot', 'as_of'), name='kept_dates_day')],
            },
        ),
        migrations.AddIndex(
            model_name='workorder',
            index=models.Index(fields=['depot', 'status', 'day'], name='order_day'),
        ),
        migrations.AddIndex(
            model_name='workorder',
            index=models.Index(fields=['depot', 'done_on'], name='order_done_on'),
        ),
        migrations.AddIndex(
            model_name='workorder',
            index=models.Index(fields=['depot', 'revision'], name='order_revision'),
        ),
        migrations.AddConstraint(
            model_name='workorder',
            constraint=models.UniqueConstraint(condition=models.Q(('status__in', ('pinned', 'released'))), fields=('vehicle', 'day'), name='order_once'),
        ),
        migrations.AddConstraint(
            model_name='workorder',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('done_on__isnull', False), ('status', 'closed')), models.Q(('done_on__isnull', True), ('status__in', ['pinned', 'released', 'cancelled'])), _connector='OR'), name='order_done'),
        ),
    ]
