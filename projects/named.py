from typing import ClassVar

from django.db import models

from .history.recorded import Recorded
from .keys import fold, natural


class Named(Recorded):
    """A record that lists search and sort."""

    unrecorded: ClassVar[tuple[str, ...]] = ("search_key", "sort_key", "key")
    searched: ClassVar[tuple[str, ...]]  # the first of these fields is the one sorted by

    search_key = models.TextField(editable=False, default="")
    sort_key = models.TextField(editable=False, default="")

    class Meta:
        abstract = True

    def prepare(self) -> None:
        self.search_key, self.sort_key = self.list_keys()

    def list_keys(self) -> tuple[str, str]:
        """The search key and the sort key."""
        texts = [getattr(self, name) for name in self.searched]
        return fold(" ".join(texts)), natural(texts[0])
