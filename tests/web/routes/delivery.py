from . import EVERYONE, MEMBERS, STAFF

READERS = MEMBERS | {"client"}
ROUTES = {
    "portal": (None, EVERYONE, EVERYONE, "GET"),
    "downloads": (None, STAFF, STAFF, "GET"),
    "protocol-downloads": ("protocol", MEMBERS, MEMBERS, "GET"),
    "protocol-archive": ("protocol", READERS, READERS, "GET"),
    "site-archive": ("site", READERS, READERS, "GET"),
    "site-register": ("site", READERS, READERS, "GET"),
}


def arguments(lab):
    return {}
