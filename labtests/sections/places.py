"""Where samples were taken, and how a chart names them."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse

from projects.models import Sample


@dataclass(frozen=True)
class Place:
    """`depth` and `elevation` are of the top of the sample's interval, as in a trend with depth."""

    id: int
    title: str
    where: str
    soil: str
    element: int | None
    depth: float
    elevation: float | None
    url: str


def places(samples: QuerySet[Sample]) -> dict[int, Place]:
    names = dict(samples.values_list("pk", "properties__name"))
    address = reverse("sample", args=[0]).replace("/0/", "/{}/")  # reversing once a row costs more than the query
    found = {}
    for sample in samples.select_related("borehole").order_by("borehole__sort_key", "depth_m", "pk"):
        depth, mouth = float(sample.depth_m), sample.borehole.elevation_m
        found[sample.pk] = Place(
            id=sample.pk,
            title=sample.title,
            where=f"{sample.borehole}, {sample.depth} м",
            soil=names.get(sample.pk) or "",
            element=sample.element_id,
            depth=depth,
            elevation=None if mouth is None else round(float(mouth) - depth, 4),
            url=address.format(sample.pk),
        )
    return found
