from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('fleet', '0014_upload_parts'),
    ]

    operations = [
        migrations.AlterField(
            model_name='depot',
            name='as_of',
            field=models.DateField(blank=True, null=True, verbose_name='day of the analysis'),
        ),
        migrations.AlterField(
            model_name='depot',
            name='group_2_share',
            field=models.FloatField(default=0.15, verbose_name='suggest group 2 if failures make at least this share of incidents'),
        ),
        migrations.AlterField(
            model_name='depot',
            name='group_4_share',
            field=models.FloatField(default=0.05, verbose_name='suggest group 4 if failures make less than this share of incidents'),
        ),
        migrations.AlterField(
            model_name='depot',
            name='policy',
            field=models.CharField(blank=True, choices=[('labour', 'Fewest failures for the hours'), ('cost', 'Least cost'), ('norms', "Optimal interval within the service group's limit"), ('regulation', 'The regulation')], max_length=12, verbose_name='policy'),
        ),
    ]
