import shutil
import subprocess

import pytest


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.skipif(not all(map(shutil.which, ("zbarimg", "pdftoppm"))), reason="needs zbar and poppler")
@pytest.mark.parametrize(("layout", "pages", "size"), [("sheet", 2, "(A4)"), ("roll", 3, "164.409 x 113.386")])
def test_each_printed_code_opens_its_sample(lab, settings, tmp_path, layout, pages, size):
    settings.PUBLIC_URL = "https://lab.example"
    samples = [lab.sample, lab.new_sample(number="<b>Ж&1"), lab.new_sample(number="Ш" * 60)]
    fields = {"samples": ",".join([*(str(sample.pk) for sample in samples), "9" * 30, "²"]), "part": 1, "skip": 22}
    answer = lab.browser(lab.technician).post(f"/sites/{lab.site.pk}/labels/", fields | {"layout": layout})
    (pdf := tmp_path / "labels.pdf").write_bytes(answer.getvalue())
    run("pdftoppm", "-r", "150", "-gray", pdf, tmp_path / "page")
    images = list(tmp_path.glob("page*"))
    assert sorted(run("zbarimg", "-q", "--raw", *images).split()) == sorted(
        f"https://lab.example/samples/{sample.pk}/" for sample in samples
    )
    text = run("pdftotext", pdf, "-")
    assert (len(images), "<b>Ж&1" in text, text.count("Ш")) == (pages, True, 60)
    assert "Страница" not in text
    assert size in run("pdfinfo", pdf)


def test_many_labels_come_in_several_files_and_bad_options_are_named(lab, monkeypatch):
    monkeypatch.setattr("labtests.orders.labels.MOST_IN_FILE", 2)
    ids = ",".join(str(lab.new_sample().pk) for _ in range(3))
    fields = {"samples": ids, "part": 1, "layout": "sheet", "skip": 24}
    page = lab.browser(lab.technician).post(f"/sites/{lab.site.pk}/labels/", fields)
    assert page.context["spans"] == [("П-2", "П-3"), ("П-4", "П-4")]
    assert list(page.context["form"].errors) == ["skip"]
