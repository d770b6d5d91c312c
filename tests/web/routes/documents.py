from labtests import files
from labtests.documents.models import Export, Recommendation

from . import HEAD, MEMBERS

ROUTES = {
    "site-documents": ("site", MEMBERS, MEMBERS, "GET POST"),
    "document-file": ("export", MEMBERS, MEMBERS, "GET"),
    "site-summary": ("site", MEMBERS, MEMBERS, "GET"),
    "summary-state": ("site", MEMBERS, MEMBERS, "GET"),
    "summary-sign": ("site", MEMBERS, HEAD, "POST"),
    "recommendation-new": ("element", MEMBERS, MEMBERS, "GET POST"),
    "recommendation": ("recommendation", MEMBERS, MEMBERS, "GET POST"),
    "recommendation-withdraw": ("recommendation", MEMBERS, MEMBERS, "POST"),
}


def arguments(lab):
    export = Export.objects.create(site=lab.site, subject="summary", format="pdf", sha256=files.checksum(b"file"))
    files.write(export.path, b"file")
    recommendation = Recommendation.objects.create(
        element=lab.element, code="e_mpa", title="E", value=12, reason="По штампу", author=lab.engineer
    )
    return {"export": [export.pk], "recommendation": [recommendation.pk]}
