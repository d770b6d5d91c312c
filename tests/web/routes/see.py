from . import MEMBERS

ROUTES = {
    "element-charts": ("element", MEMBERS, MEMBERS, "GET"),
    "site-section": ("site", MEMBERS, MEMBERS, "GET"),
}


def arguments(lab):
    return {}
