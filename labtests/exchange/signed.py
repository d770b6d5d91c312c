"""The work that a file must not disturb."""

from django.db.models import Q, QuerySet

from ..models import Series, Status


def signed() -> QuerySet[Series]:
    """One under correction is a draft again, but its protocol stands, and the correction may be abandoned."""
    return Series.objects.filter(Q(status__in=(Status.APPROVED, Status.ISSUED)) | Q(coverage__as_issued__isnull=False))
