import pytest
from django.core.exceptions import ValidationError

from labtests import journals, review
from labtests.protocols import issuing
from labtests.reviewing import changes
from projects.models import Laboratory

from ..conftest import DATES
from ..journals import compressed, physical, sheared, stresses


def barred(lab):
    return lab.browser(lab.head).get("/review/").text.count("ваша работа")


def test_nobody_approves_what_they_submitted_unless_the_laboratory_allows(lab):
    series = lab.draft(stresses())
    review.submit(lab.head, series.pk, series.inputs_version)
    for act in (review.approve, issuing.issue):
        with pytest.raises(ValidationError, match=r"сами отправили.*на странице «Лаборатория»"):
            act(lab.head, series.pk, series.inputs_version)
    assert barred(lab) == 1
    laboratory = Laboratory.load()
    laboratory.self_approval = True
    laboratory.save()
    assert barred(lab) == 0
    review.approve(lab.head, series.pk, series.inputs_version)


@pytest.mark.parametrize(
    ("first", "entered"),
    [
        (physical(), physical(w_pct=21)),
        (stresses(), stresses(((0.1, 0.08), (0.2, 0.11), (0.3, 0.15)))),
        (stresses(), stresses(((0.1, 0.07), (0.2, 0.11), (0.3, 0.15), (0.4, 0.19)))),
        (sheared([0, 1, 2, 3], [0, 0.2, 0.3, 0.2]), sheared([0, 1, 2, 3], [0, 0.2, 0.4, 0.2])),
    ],
)
def test_a_colleague_who_submits_does_not_hide_who_entered_the_readings(lab, first, entered):
    series = lab.draft(first)
    journals.save(lab.head, series.pk, series.version, entered)
    series = lab.save(series, entered)
    review.submit(lab.technician, series.pk, series.inputs_version)
    with pytest.raises(ValidationError, match="вносили данные"):
        review.approve(lab.head, series.pk, series.inputs_version)
    assert barred(lab) == 1


def test_starting_a_journal_or_dating_it_is_not_entering_readings(lab):
    series = lab.save(journals.start(lab.head, lab.sample.pk, "direct_shear"), stresses())
    series = lab.settle(journals.save(lab.head, series.pk, series.version, stresses(), DATES | {"note": "Срочно"}))
    review.submit(lab.technician, series.pk, series.inputs_version)
    assert (review.approval_obstacles(lab.head, lab.settle(series)), barred(lab)) == ([], 0)


def differences(series, submission):
    found = changes.compare(series, submission.snapshot, changes.snapshot(series, series.current))
    return {section.title: section.lines for section in found}


def test_the_reviewer_sees_what_a_return_changed(lab):
    series = lab.submitted(compressed())
    review.send_back(lab.head, series.pk, "Сверьте осадку")
    journal = compressed()
    journal["specimens"][0]["readings"] |= {
        "settlement_mm": [0.25, 0.45, 0.75, 1.0, 1.85],
        "excluded": ["Сбой индикатора"],
    }
    series = lab.save(series, journal)
    review.submit(lab.technician, series.pk, series.inputs_version)
    former, last = series.submissions.order_by("pk")
    assert differences(series, last) == {}
    found = differences(series, former)
    assert [line[1:] for line in found["Журнал"]] == [("1,25", "1"), ("—", "Сбой индикатора")]
    # Eoed = 0.1 MPa / (0.5/25), and then 0.1 / (0.25/25).
    assert [line[1:] for line in found["Результаты"] if "E_{oed}" in line[0]] == [("5,0", "10,0")]
    page = lab.browser(lab.head).get(series.get_absolute_url()).text
    assert "<dt>Исключений</dt><dd>1</dd>" in page
    assert "<del>1,25</del> → <ins>1</ins>" in page
    assert "отправлено повторно" in lab.browser(lab.head).get("/review/").text


def test_the_reviewer_sees_what_the_sample_changed_after_submission(lab):
    properties, series = lab.draft(physical()), lab.submitted(compressed())
    lab.save(properties, physical(rho_g_cm3=2.04))
    series = lab.settle(series)
    found = differences(series, series.submissions.get())
    assert "Журнал" not in found
    assert ("0,700", "0,600") in [line[1:] for line in found["Взято из пробы"]]  # e = 2.72/(2.04/1.2) − 1
    assert "изменилось после отправки" in lab.browser(lab.head).get("/review/").text
