from typing import Any

from django.db import migrations
from django.utils import timezone


def owe_statistics(apps: Any, schema_editor: Any) -> None:
    """Stored statistics lack the pooled triaxial lines and the specimens' numbers."""
    jobs = apps.get_model("labtests", "Job").objects
    for element_id in apps.get_model("elements", "Statistics").objects.values_list("pk", flat=True):
        job, _ = jobs.get_or_create(kind="element", target=element_id)
        job.requested, job.attempts, job.lease_until = job.requested + 1, 0, timezone.now()
        job.save()


class Migration(migrations.Migration):
    dependencies = [("elements", "0002_choices")]

    operations = [migrations.RunPython(owe_statistics, migrations.RunPython.noop)]
