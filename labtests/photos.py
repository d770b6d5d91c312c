"""Photographs of specimens. An upload is decoded and stored as a new JPEG, so nothing else can ride in it."""

from io import BytesIO

from django.core.exceptions import ValidationError
from PIL import Image, ImageFile, ImageOps

from projects.accounts.models import User
from projects.accounts.rights import service
from projects.accounts.scope import find

from . import files
from .computing import invalidate
from .journals import open_draft
from .models import Photo

MAX_BYTES = 20 * 2**20
MAX_PIXELS = 64_000_000
MAX_PHOTOS = 24
STORED_SIDE = 1600


def _as_jpeg(data: bytes) -> bytes:
    too_large = ValidationError(f"Фотография больше {MAX_BYTES // 2**20} МБ или {MAX_PIXELS // 10**6} мегапикселей.")
    if len(data) > MAX_BYTES:
        raise too_large
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns it on
    try:
        with Image.open(BytesIO(data), formats=["JPEG", "PNG", "WEBP"]) as image:
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            image.thumbnail((STORED_SIDE, STORED_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise ValidationError("Файл не открывается как фотография: нужен JPEG, PNG или WebP.") from None
    flat, output = Image.new("RGB", upright.size, "white"), BytesIO()
    flat.paste(upright, mask=upright)
    flat.save(output, "JPEG", quality=88)
    return output.getvalue()


@service
def attach(user: User, series_id: int, data: bytes, caption: str) -> Photo:
    series = open_draft(user, series_id)
    if len(series.shown_photos()) >= MAX_PHOTOS:
        raise ValidationError(f"К испытанию можно приложить не больше {MAX_PHOTOS} фотографий.")
    jpeg = _as_jpeg(data)
    photo = Photo(series=series, caption=caption, sha256=files.checksum(jpeg))
    photo.full_clean()
    files.write(Photo.path_of(photo.sha256), jpeg)
    photo.save()
    invalidate(series)
    return photo


@service
def remove(user: User, photo_id: int) -> None:
    """It leaves the protocol, and stays on record."""
    photo = find(user, Photo, photo_id)
    series = open_draft(user, photo.series_id)
    photo.removed = True
    photo.save()
    invalidate(series)
