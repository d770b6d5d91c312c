from . import ADMIN, EVERYONE, MANAGERS

ROUTES = {
    "login-code": (None, EVERYONE, EVERYONE, "GET POST"),
    "password-forgotten": (None, EVERYONE, EVERYONE, "GET POST"),
    "password-link": ("dead link", set(), set(), "GET POST"),
    "account": (None, EVERYONE, EVERYONE, "GET"),
    "account-notices": (None, EVERYONE, EVERYONE, "POST"),
    "factor-new": (None, EVERYONE, EVERYONE, "GET POST"),
    "factor-change": (None, EVERYONE, EVERYONE, "POST"),
    "user-invite": ("user", MANAGERS, ADMIN, "POST"),
    "user-factor-remove": ("user", MANAGERS, ADMIN, "POST"),
}
PUBLIC = {"login-code", "password-forgotten", "password-link"}


def arguments(lab):
    return {"dead link": ["guess"]}
