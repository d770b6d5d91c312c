from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("external", "0001_initial")]

    operations = [
        migrations.RenameField("externalresult", "tests", "packed"),
        migrations.AlterField("externalresult", "packed", models.TextField()),
    ]
