from . import STAFF

ROUTES = dict.fromkeys(("query", "query-xlsx", "query-csv", "api-query", "ui-query-ids"), (None, STAFF, STAFF, "GET"))


def arguments(lab):
    return {}
