import pytest
from django.core.exceptions import ValidationError

from labtests import journals, review
from labtests.demo.methods import examples
from labtests.elements.report import element_report
from labtests.models import Series
from labtests.protocols import issuing

from .test_protocols import text_of


def test_a_field_test_needs_only_a_borehole_and_a_depth(lab):
    browser, url = lab.browser(lab.technician), f"/boreholes/{lab.borehole.pk}/tests/blade_pressuremeter/new/"
    response = browser.post(url, {"depth_m": "4,5", "element": lab.element.pk})
    series = Series.objects.get()
    assert response.url == f"/series/{series.pk}/edit/"
    series = lab.save(series, examples("blade_pressuremeter")[0])
    review.submit(lab.technician, series.pk, series.inputs_version)
    text = text_of(lab.settle(issuing.issue(lab.head, series.pk, series.inputs_version)).path)
    assert "Скв. 1, 4,5 м" in text
    assert "Лабораторный номер" not in text
    assert any(key.startswith("e_mpa@") for key in element_report(lab.engineer, lab.site)["2а"])
    assert str(series) in browser.get(lab.borehole.get_absolute_url()).text
    assert browser.get("/samples/").context["listing"].page.paginator.count == 1


def test_it_cannot_be_started_on_a_sample(lab):
    with pytest.raises(ValidationError, match="со страницы выработки"):
        journals.start(lab.technician, lab.sample.pk, "blade_pressuremeter")
