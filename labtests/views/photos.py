from io import BytesIO

from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponseBase
from django.urls import reverse
from rest_framework import serializers
from rest_framework.decorators import api_view, parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.web.api import user_of
from projects.web.request import Request

from .. import files, photos
from ..models import Photo, Series


class Upload(serializers.Serializer[None]):
    file = serializers.FileField()
    caption = serializers.CharField(max_length=200, allow_blank=True, default="")


def listed(series: Series) -> list[dict[str, str]]:
    return [
        {"caption": photo.caption, "url": photo.get_absolute_url(), "remove": reverse("ui-photo", args=[photo.pk])}
        for photo in series.shown_photos()
    ]


@api_view(["POST"])
@parser_classes([MultiPartParser])
def add(request: ApiRequest, pk: int) -> Response:
    series = find(user_of(request), Series, pk)
    require(user_of(request), Right.ENTER_DATA)
    upload = Upload(data=request.data)
    upload.is_valid(raise_exception=True)
    photos.attach(
        user_of(request), pk, upload.validated_data["file"].read(photos.MAX_BYTES + 1), upload.validated_data["caption"]
    )
    return Response({"photos": listed(series)}, status=201)


@api_view(["DELETE"])
def remove(request: ApiRequest, pk: int) -> Response:
    photos.remove(user_of(request), pk)
    return Response({"photos": listed(find(user_of(request), Photo, pk).series)})


def picture(request: Request, pk: int) -> HttpResponseBase:
    photo = find(request.user, Photo, pk)
    try:
        data = files.read(Photo.path_of(photo.sha256), photo.sha256)
    except ValidationError:
        raise Http404 from None
    return FileResponse(BytesIO(data), filename=f"photo-{pk}.jpg", headers={"Cache-Control": "private, max-age=3600"})
