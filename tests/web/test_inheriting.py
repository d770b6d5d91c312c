"""What a test takes from its sample, and what its protocol then says."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from labtests import journals, presentation, review
from labtests.gost.methods import METHODS
from labtests.gost.result import Result
from labtests.models import Properties, Status

from ..journals import compressed, physical, sheared, stresses

SEMI_ROCK = {
    "method": "uniaxial_compression",
    "params": {"soil": "semi_rock"},
    "specimens": [{"params": {"diameter_mm": 50, "height_mm": 100, "failure_load_kn": 4}}],
}
FRACTIONS = {
    "method": "grading",
    "params": {},
    "specimens": [{"readings": {"fractions_size_mm": [2, 0.05, 0], "fractions_pct": [0, 30, 70]}}],
}


def test_a_rock_test_that_renames_a_plastic_sample_stays_approved(lab):
    lab.approved(physical())
    oedometer = lab.approved(compressed())
    assert lab.approved(SEMI_ROCK).status == Status.APPROVED
    assert Properties.objects.get().name.startswith("Скальный грунт")
    oedometer = lab.settle(oedometer)  # its β was that of a loam
    assert (oedometer.status, "soil_type" in oedometer.current.inherited) == (Status.SUBMITTED, False)


def test_a_state_given_by_its_first_letters_is_that_state(lab):
    series = lab.draft(physical(state="прир"))
    assert series.params["state"] == "natural"
    assert Properties.objects.get().values["e"] == pytest.approx(0.7)
    with pytest.raises(ValidationError, match="уже есть журнал"):
        lab.save(journals.start(lab.technician, lab.sample.pk, "physical"), physical(state="природн"))


def test_a_misspelt_state_is_kept_and_gives_nothing(lab):
    series = lab.draft(physical(state="natrual"))
    assert review.obstacles(series) == ["В журнале есть ошибки."]
    assert not Properties.objects.exists()


def test_an_inherited_value_that_is_refused_says_where_it_came_from(lab):
    lab.draft(physical(w_pct=2000, rho_g_cm3=1.05, rho_s_g_cm3=1.6))  # ρd = 0.05, e = 31
    [error] = lab.draft(compressed()).current.errors
    assert error["where"] == "params.e0"
    assert "Значение 31,000 взято из пробы" in error["message"]


def test_a_parameter_that_applies_by_an_inherited_choice_is_printed():
    printed = presentation.parameters(METHODS["shrinkage"], {}, {"structure": "disturbed", "w_l_pct": 30.0})
    assert "30,000 %" in dict(printed).values()


def test_computed_columns_keep_their_order_however_the_result_was_stored(lab):
    series = lab.draft(compressed(e0=0.7))
    result = Result.model_validate(series.current.result)
    [before] = presentation.readings_grids(series.declaration, series.journal(), result)
    assert len(result.specimens[0].columns) > 1
    result.specimens[0].columns = dict(reversed(result.specimens[0].columns.items()))
    assert list(presentation.readings_grids(series.declaration, series.journal(), result)) == [before]


def test_a_cancelled_series_has_no_draft_protocol(lab):
    series = lab.draft(stresses())
    journals.save(lab.technician, series.pk, series.version, sheared([0, 1], [0, 0.3]))
    review.cancel(lab.technician, series.pk)
    lab.settle(series)
    answer = lab.browser(lab.head).get(reverse("protocol-preview", args=[series.pk]), follow=True)
    assert "Проекта протокола нет" in answer.text


def test_the_head_is_told_that_a_gradings_name_rests_on_a_draft(lab):
    page = lab.submitted(FRACTIONS).get_absolute_url()
    assert "ещё не утверждены" not in lab.browser(lab.head).get(page).text
    lab.draft(physical())
    assert "ещё не утверждены" in lab.browser(lab.head).get(page).text
