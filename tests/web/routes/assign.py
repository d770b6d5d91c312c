from . import MEMBERS

ROUTES = {
    "borehole-strata": ("borehole", MEMBERS, MEMBERS, "GET"),
    "api-strata": ("borehole", MEMBERS, MEMBERS, "GET PUT"),
    "site-division": ("site", MEMBERS, MEMBERS, "GET"),
    "api-division": ("site", MEMBERS, MEMBERS, "POST"),
    "api-assignment": ("site", MEMBERS, MEMBERS, "GET POST"),
    "api-assignment-preview": ("site", MEMBERS, MEMBERS, "POST"),
    "api-found-samples": ("site", MEMBERS, MEMBERS, "GET"),
}


def arguments(lab):
    return {"site": [lab.site.pk], "borehole": [lab.borehole.pk]}
