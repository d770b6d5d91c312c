from django.http import FileResponse
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from ... import models, photos
from ..downloads import stored
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import In, Out, Upload


class NewPhoto(In):
    file: Upload
    caption: str = Field("", max_length=200)


class Photo(Out):
    id: int
    series: int
    caption: str
    sha256: str


@operation("GET series/<int:id>/photos/")
def list_photos(user: User, series: models.Series, query: Paged) -> Page[Photo]:
    """A test's photographs"""
    return query.of(visible(user, models.Photo).filter(series=series, removed=False), each(Photo.of))


@operation("POST series/<int:id>/photos/", Right.ENTER_DATA, status=201)
def add_photo(user: User, series: models.Series, form: NewPhoto) -> Photo:
    """Attach a JPEG, PNG or WebP to a draft"""
    return Photo.of(photos.attach(user, series.pk, form.file.read(photos.MAX_BYTES + 1), form.caption))


@operation("DELETE photos/<int:id>/", Right.ENTER_DATA)
def delete_photo(user: User, photo: models.Photo) -> None:
    """Take a photograph out of a draft; it stays on record"""
    photos.remove(user, photo.pk)


@operation("GET photos/<int:id>/file/", media="image/jpeg")
def download_photo(photo: models.Photo) -> FileResponse:
    """The photograph as it is stored"""
    return stored(photo.path, photo.sha256, f"photo-{photo.pk}.jpg", "image/jpeg")
