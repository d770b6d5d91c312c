from typing import Any

from django.dispatch import receiver

from projects.history.recorded import recorded

from ..models import Series
from . import fulfilment


@receiver(recorded, sender=Series)
def _series_changed(instance: Series, after: dict[str, Any], **_: Any) -> None:
    if "status" in after or ("params" in after and instance.declaration.describes_sample):
        fulfilment.refresh([instance.sample_id])
