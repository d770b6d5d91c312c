from django.db import models

from projects.models import Element


class Statistics(models.Model):
    """An element's statistics as the worker last computed them; `blocks` holds dumps of `blocks.Block`."""

    element = models.OneToOneField(Element, models.CASCADE, primary_key=True, related_name="statistics")
    blocks = models.JSONField()
    computed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Statistics of element {self.element_id}"
