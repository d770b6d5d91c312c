from django import template
from django.db.models import QuerySet

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.history.recorded import Recorded

from ..models import Origin

register = template.Library()


@register.simple_tag
def origins(user: User, record: Recorded) -> QuerySet[Origin]:
    """The imports that created or changed a record, oldest first."""
    own = visible(user, Origin).filter(model=record._meta.label_lower, object_id=record.pk)
    return own.select_related("source").defer("source__report", "source__choices").order_by("pk")
