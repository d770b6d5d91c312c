"""The work that no import may change."""

from django.db.models import Q, QuerySet

from projects.models import Site

from ..models import Series, Status


def signed_series(site: Site) -> QuerySet[Series]:
    """Approved, issued, or reopened for a correction while its protocol still stands."""
    signed = Q(status__in=(Status.APPROVED, Status.ISSUED)) | Q(coverage__as_issued__isnull=False)
    return Series.objects.filter(signed, sample__site=site)
