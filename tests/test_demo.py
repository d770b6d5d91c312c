import json
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from labtests import demo
from labtests.gost.methods import TESTS
from labtests.models import Status
from projects.models import Site

from .processes import environment, gruntweb


def succeeded(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.slow
def test_the_demonstration_fills_every_page_and_its_protocols_prove_themselves(tmp_path):
    data, folder = tmp_path / "data", tmp_path / "protocols"
    succeeded(gruntweb(data, "demo", "--no-serve"))
    succeeded(gruntweb(data, "export", "protocols", "--site", "DEMO", "--output", folder))
    survey = [sys.executable, Path(__file__).with_name("demo_survey.py"), folder]
    facts = json.loads(succeeded(subprocess.run(survey, env=environment(data), capture_output=True, text=True)))

    assert set(facts["statuses"]) == set(Status) - {Status.IMPORTED, Status.CANCELLED}
    assert set(facts["issued_methods"]) == set(TESTS)
    assert {min(size, 2) for size in facts["sizes"]} == {0, 1, 2}  # a summary, one test, and many
    assert (facts["fallen"], facts["affected"], facts["unmarked_pages"]) == (["superseded"], [], [])
    clay = facts["clay"]
    assert all("c_mpa_95" in clay[key] for key in ("shear_pooled", "shear_by_monolith", "residual_pooled"))
    assert clay["shear_pooled"]["phi_deg"] == pytest.approx(17, abs=1.5)  # as the soil was invented

    pdfs = sorted(folder.glob("*.pdf"))
    assert len(pdfs) == len(facts["sizes"])
    for pdf in pdfs:
        signature = subprocess.run(["pdfsig", pdf], capture_output=True, text=True).stdout
        assert ("Signature is Valid" in signature, "Total document signed" in signature) == (True, True), pdf.name
        verdict = facts["verdicts"][pdf.name]
        assert (verdict["valid"], verdict["history_holds"]) == (True, True), pdf.name
    assert "Файл подлинный" in succeeded(gruntweb(data, "verify", pdfs[0]))
    assert "Ошибок нет" in succeeded(gruntweb(data, "check"))


def test_it_is_loaded_only_once(db):
    site = Site.objects.create(code=demo.CODE, name="Учебная площадка", is_synthetic=True)
    demo.load({})
    assert (Site.objects.get(), site.samples.count()) == (site, 0)


def test_it_is_never_loaded_into_a_real_laboratory(lab):
    with pytest.raises(ValidationError, match="настоящая лаборатория"):
        demo.load({})
