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
            name='Run',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('status', models.CharField(choices=[('running', 'Running'), ('published', 'Published'), ('failed', 'Failed')], default='running', max_length=10)),
                ('format', models.PositiveSmallIntegerField()),
                ('revision', models.BigIntegerField()),
                ('as_of', models.DateField()),
                ('started_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('finished_at', models.DateTimeField(null=True)),
                ('error', models.TextField(blank=True)),
                ('warnings', models.JSONField(default=list)),
                ('summary', models.JSONField(default=dict)),
                ('depot', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='runs', to='fleet.depot')),
            ],
        ),
        migrations.CreateModel(
            name='Result',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('section', models.CharField(max_length=30)),
                ('subject_id', models.BigIntegerField(default=0)),
                ('data', models.JSONField()),
                ('run', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='results', to='reliability.run')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('run', 'section', 'subject_id'), name='result_once')],
            },
        ),
        migrations.CreateModel(
            name='Scenario',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('study', models.CharField(max_length=30)),
                ('name', models.CharField(max_length=100)),
                ('format', models.PositiveSmallIntegerField(default=1)),
                ('inputs', models.JSONField()),
                ('saved_by', models.CharField(max_length=200)),
                ('saved_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='scenarios', to='fleet.depot')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('depot', 'study', 'name'), name='scenario_name')],
            },
        ),
        migrations.CreateModel(
            name='ScoredOrigin',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('stamp', models.CharField(max_length=16)),
                ('data', models.JSONField()),
                ('depot', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='fleet.depot')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('depot', 'day'), name='origin_once')],
            },
        ),
    ]
