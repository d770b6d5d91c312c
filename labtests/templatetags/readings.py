from django import template

from ..exchange.readings.placing import is_unplaced

register = template.Library()
register.filter(is_unplaced)
