from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from labtests import photos, review
from labtests.demo.methods import examples
from labtests.protocols import issuing

from ..journals import physical
from .test_protocols import poppler, text_of


def picture(size=(40, 30), kind="PNG"):
    data = BytesIO()
    Image.new("RGB", size, "grey").save(data, kind)
    return data.getvalue()


def upload(lab, series, data):
    form = {"file": SimpleUploadedFile("photo.png", data), "caption": "После испытания"}
    return lab.browser(lab.technician).post(f"/ui/series/{series.pk}/photos/", form)


def test_a_required_photograph_is_asked_for_and_printed(lab):
    def asked():
        return any(finding["code"] == "no_photo" for finding in lab.settle(series).current.result["findings"])

    series = lab.draft(examples("rock_triaxial")[0])
    assert asked()
    (photo,) = upload(lab, series, picture()).json()["photos"]
    assert not asked()
    lab.browser(lab.technician).delete(photo["remove"])
    assert asked()
    upload(lab, series, picture())
    series = lab.settle(series)
    review.submit(lab.technician, series.pk, series.inputs_version)
    path = lab.settle(issuing.issue(lab.head, series.pk, series.inputs_version)).path
    assert "После испытания" in text_of(path)
    assert poppler("pdfimages", "-list", path).count("jpeg") == 1


def test_it_is_stored_as_a_new_jpeg_of_bounded_size(lab):
    (photo,) = upload(lab, lab.draft(physical()), picture((3200, 800)) + b"trailing bytes").json()["photos"]
    response = lab.browser(lab.engineer).get(photo["url"])
    data = response.getvalue()
    assert (response["Content-Type"], Image.open(BytesIO(data)).size) == ("image/jpeg", (1600, 400))
    assert b"trailing" not in data


@pytest.mark.parametrize("data", [b"<svg/>", picture()[:60], picture(kind="TIFF")], ids=["svg", "cut short", "tiff"])
def test_what_is_no_photograph_is_refused(lab, data):
    assert "не открывается" in upload(lab, lab.draft(physical()), data).json()["detail"]


def test_limits(lab, monkeypatch):
    monkeypatch.setattr(photos, "MAX_PIXELS", 1000)
    assert "больше" in upload(lab, lab.draft(physical()), picture()).json()["detail"]
    with pytest.raises(ValidationError, match="нельзя изменить"):
        photos.attach(lab.technician, lab.submitted(physical(), lab.new_sample()).pk, picture((2, 2)), "")
