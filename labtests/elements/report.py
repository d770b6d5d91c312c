from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Element, Site

from .computing import state, stored_blocks


def element_report(user: User, site: Site) -> dict[str, dict[str, dict[str, float]]]:
    """By element and characteristic, the values that `gruntweb stats` would print. Never stale ones."""
    elements = visible(user, Element).filter(site=site).select_related("statistics").order_by("sort_key")
    if stale := [str(element) for element in elements if state(element) != "done"]:
        raise ValidationError(f"Статистика ещё не пересчитана: {', '.join(stale)}.")
    return {
        element.name: {block.key: block.summary.values for block in stored_blocks(element)}
        for element in elements.all()
    }
