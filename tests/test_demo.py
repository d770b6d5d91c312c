import secrets

import pytest
from django.core.exceptions import ValidationError

from labtests import demo, jobs
from labtests.elements.report import element_report
from labtests.gost.methods import TESTS
from labtests.models import Series, Status
from labtests.protocols.models import Protocol
from projects.accounts.models import Role, User
from projects.models import Element, Site

PASSWORDS = {role.value: secrets.token_urlsafe(12) for role in Role}


def test_the_demonstration_gives_every_page_something_to_show(db, client, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    with jobs.inline():
        demo.load(PASSWORDS)
        demo.load(PASSWORDS)
    site, head = Site.objects.get(), User.objects.get(role=Role.HEAD)
    assert set(Series.objects.values_list("status", flat=True)) == set(Status) - {Status.IMPORTED, Status.CANCELLED}
    standing = Protocol.objects.standing()
    assert {series.method for series in Series.objects.filter(protocols__in=standing)} == set(TESTS)
    assert {min(len(protocol.tests), 2) for protocol in standing} == {0, 1, 2}  # a summary, one test, and many
    assert Protocol.objects.exclude(pk__in=standing).get().state == "superseded"
    clay = element_report(head, site)["3"]
    assert all("c_mpa_95" in clay[key] for key in ("shear_pooled", "shear_by_monolith", "residual_pooled"))
    assert clay["shear_pooled"]["phi_deg"] == pytest.approx(17, abs=1.5)  # as the soil was invented
    client.force_login(head, "django.contrib.auth.backends.ModelBackend")
    for record in (site, *Element.objects.all(), *Series.objects.exclude(status=Status.APPROVED)):
        assert "Все данные синтетические" in client.get(record.get_absolute_url()).text


def test_it_is_never_loaded_into_a_real_laboratory(lab):
    with pytest.raises(ValidationError, match="настоящая лаборатория"):
        demo.load(PASSWORDS)
