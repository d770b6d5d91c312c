from . import MEMBERS, STAFF

ROUTES = {
    "method-template": ("method", STAFF, STAFF, "GET"),
    "series-template": ("draft", MEMBERS, MEMBERS, "GET"),
}


def arguments(lab):
    return {}
