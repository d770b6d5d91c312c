from . import EVERYONE

ROUTES = {"manual": (None, EVERYONE, EVERYONE, "GET"), "manual-page": ("manual page", EVERYONE, EVERYONE, "GET")}


def arguments(lab):
    return {"manual page": ["client"]}
