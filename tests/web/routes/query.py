from . import STAFF

ROUTES = {
    name: (None, STAFF, STAFF, "GET") for name in ("query", "query-xlsx", "query-csv", "api-query", "api-query-ids")
}


def arguments(lab):
    return {}
