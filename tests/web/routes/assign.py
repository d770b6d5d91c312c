from . import MEMBERS

ROUTES = {
    "borehole-strata": ("borehole", MEMBERS, MEMBERS, "GET"),
    "ui-strata": ("borehole", MEMBERS, MEMBERS, "GET PUT"),
    "site-division": ("site", MEMBERS, MEMBERS, "GET"),
    "ui-division": ("site", MEMBERS, MEMBERS, "POST"),
    "ui-assignment": ("site", MEMBERS, MEMBERS, "GET POST"),
    "ui-assignment-preview": ("site", MEMBERS, MEMBERS, "POST"),
    "ui-found-samples": ("site", MEMBERS, MEMBERS, "GET"),
}


def arguments(lab):
    return {"site": [lab.site.pk], "borehole": [lab.borehole.pk]}
