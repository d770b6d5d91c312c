from labtests.elements.models import Exclusion
from labtests.models import Series, Status

from . import MEMBERS

ROUTES = {
    "elements-compare": ("site", MEMBERS, MEMBERS, "GET"),
    "statistics-options": ("site", MEMBERS, MEMBERS, "GET POST"),
    "element-working": ("result", MEMBERS, MEMBERS, "GET"),
    "element-treatment": ("result", MEMBERS, MEMBERS, "GET POST"),
    "element-exclude": ("result", MEMBERS, MEMBERS, "GET POST"),
    "exclusion-restore": ("exclusion", MEMBERS, MEMBERS, "POST"),
}


def arguments(lab):
    series = Series.objects.create(sample=lab.sample, method="direct_shear", status=Status.CANCELLED)
    exclusion = Exclusion.objects.create(series=series, title="Всё", reason="Брак", author=lab.engineer)
    return {"result": [lab.element.pk, "0" * 12], "exclusion": [exclusion.pk]}
