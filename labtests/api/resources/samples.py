from django.core.exceptions import ValidationError
from django.db.models.functions import Coalesce

from projects import intake, models, services
from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible
from projects.forms import FieldPointForm

from .. import versions
from ..errors import renaming
from ..operations import operation
from ..paging import Page
from ..sample_shapes import NewSample, NewSamples, Sample, SamplePatch, SampleQuery, Samples, SoilName, afresh, shown
from ..shapes import Versioned, fill, referred


@operation("GET samples/")
def list_samples(user: User, query: SampleQuery) -> Page[Sample]:
    """Samples"""
    rows = visible(user, models.Sample).alias(bottom_m=Coalesce("depth_to_m", "depth_m"))
    return query.of(rows.select_related("properties"), shown)


@operation("POST samples/", Right.ENTER_DATA, status=201)
def create_sample(user: User, body: NewSample) -> Sample:
    """Add a sample"""
    sample = fill(user, models.Sample(), body.given())
    sample.site = sample.borehole.site
    return get_sample(services.save(user, sample))


@operation("POST samples/batch/", Right.ENTER_DATA, status=201)
def create_samples(user: User, body: NewSamples) -> Samples:
    """Add many samples, all or none

    Boreholes and elements go by name. The answer is in the order of the rows.
    """
    site = referred(user, models.Site, body.site, "site")
    with renaming({"borehole": "borehole_name", "element": "element_name", "depth": "depth_m"}):
        samples, _ = intake.add_samples(user, site, [row.as_typed() for row in body.rows])
    return Samples(results=afresh(samples))


@operation("GET samples/<int:id>/")
def get_sample(sample: models.Sample) -> Sample:
    """A sample, or the point of a field test"""
    return afresh([sample])[0]


@operation("PATCH samples/<int:id>/", Right.ENTER_DATA)
def update_sample(user: User, sample: models.Sample, body: SamplePatch) -> Sample:
    """Change a sample

    The point of a field test has only `depth_m` and `description` to change.
    """
    if sample.in_situ and (alien := body.given(*FieldPointForm.Meta.fields)):
        raise ValidationError(dict.fromkeys(alien, "У точки полевого испытания это поле не меняют."))
    return get_sample(services.save(user, fill(user, versions.unchanged(user, sample, body.version), body.given())))


@operation("DELETE samples/<int:id>/", Right.ENTER_DATA)
def delete_sample(user: User, sample: models.Sample, query: Versioned) -> None:
    """Delete a sample that has no tests"""
    services.delete(user, versions.unchanged(user, sample, query.version))


@operation("PUT samples/<int:id>/soil-name/", Right.MANAGE_ELEMENTS)
def name_soil(user: User, sample: models.Sample, body: SoilName) -> Sample:
    """Put an engineer's name of the soil in place of the computed one"""
    versions.unchanged(user, sample, body.version)
    with renaming({"soil_name": "name", "soil_name_reason": "reason"}):
        services.name_soil(user, sample.pk, body.name, body.reason)
    return get_sample(sample)
