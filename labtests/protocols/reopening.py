"""Taking an issued series back into work, and putting it back exactly as it was issued."""

from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.history.actor import acting_as
from projects.history.recorded import plain

from .. import journals
from ..computing import characteristics, computed, invalidate, refresh_properties
from ..gost.result import Result
from ..instruments import usage
from ..instruments.models import Instrument
from ..models import Calculation, Characteristic, Series, Status
from .models import Protocol

_FIELDS = ("params", *journals.DETAILS, "performer_id", "reviewer_id", "review_comment")
_CALCULATION = ("method_version", "inherited", "result", "errors", "headline", "finding_count")


def thaw(series: Series, status: Status, reviewer: User | None, comment: str) -> None:
    """While it was frozen it followed no change, so it is computed again."""
    series.status, series.reviewer, series.review_comment = status, reviewer, comment
    invalidate(series)


def remember(protocol: Protocol, series: Series) -> None:
    as_issued = {
        "fields": plain({name: getattr(series, name) for name in _FIELDS}),
        "specimens": list(series.specimens.filter(removed=False).values_list("pk", "params", "readings")),
        "photos": [photo.pk for photo in series.shown_photos()],
        "instruments": [instrument.pk for instrument in usage.used_by(series)],
        "calculation": {name: getattr(series.calculation, name) for name in _CALCULATION},
    }
    protocol.coverage.filter(series=series).update(as_issued=as_issued)


@acting_as(None)  # the head who abandons a correction does not become an author of the journal
def restore(protocol: Protocol, series_id: int) -> None:
    """What was typed in between stays in the history."""
    row = protocol.coverage.get(series=series_id)
    series, kept = row.series, row.as_issued
    assert kept is not None
    for name, value in kept["fields"].items():
        setattr(series, name, value)
    if series.declaration.describes_sample:
        twin = journals.descriptions(series.sample, series.method).get(journals.state_of(series))
        if twin is not None and twin.pk != series.pk:
            raise ValidationError(f"У пробы {series.sample} уже есть другой такой журнал: {twin}. Аннулируйте его.")
    specimens = {pk: rest for pk, *rest in kept["specimens"]}
    for specimen in series.specimens.all():
        specimen.params, specimen.readings_id = specimens.get(specimen.pk, (specimen.params, specimen.readings_id))
        specimen.removed = specimen.pk not in specimens
        specimen.save()
    for photo in series.photos.all():
        photo.removed = photo.pk not in kept["photos"]
        photo.save()
    usage.record(series, list(Instrument.objects.filter(pk__in=kept["instruments"])))
    series.status, series.version, series.inputs_version = Status.ISSUED, series.version + 1, series.inputs_version + 1
    Calculation.objects.update_or_create(
        series=series, defaults=kept["calculation"] | {"inputs_version": series.inputs_version}
    )
    series.characteristics.all().delete()
    Characteristic.objects.bulk_create(characteristics(series, Result.model_validate(kept["calculation"]["result"])))
    series.save()
    refresh_properties(series.sample)
    computed.send(Series, series=series)
