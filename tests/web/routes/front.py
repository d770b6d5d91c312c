from . import EVERYONE

ROUTES = {"health": (None, EVERYONE, EVERYONE, "GET")}
PUBLIC = {"health"}


def arguments(lab):
    return {}
