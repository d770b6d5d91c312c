from labtests.api import tokens
from labtests.elements.computing import stored_blocks
from labtests.exchange.models import Import, Stage

from ...journals import physical, sheared
from . import ADMIN, EVERYONE, HEAD, LAB, MANAGERS, MEMBERS, STAFF

READERS = MEMBERS | {"client"}


def listed(writers):
    return None, STAFF, {"GET": STAFF, "POST": writers}, "GET POST"


def held(argument, writers, methods):
    """The site's members read it."""
    return argument, MEMBERS, {"GET": MEMBERS} | dict.fromkeys(methods.split(), writers), f"GET {methods}"


def posted(argument, allowed):
    return argument, MEMBERS if argument else STAFF, allowed, "POST"


def read(argument, readers=MEMBERS):
    return argument, readers, readers, "GET"


_API = {
    **dict.fromkeys(("me", "schema", "laboratory-certificate"), read(None, EVERYONE)),
    **dict.fromkeys(("methods", "characteristics", "results", "external-results"), read(None, STAFF)),
    **dict.fromkeys(("ordered-tests", "import-formats", "downloads", "query-xlsx", "query-csv"), read(None, STAFF)),
    **dict.fromkeys(("users", "imports-statement-template"), (None, STAFF, LAB, "GET")),
    **dict.fromkeys(("boreholes", "samples", "series", "orders", "imports"), listed(LAB)),
    **dict.fromkeys(("elements", "exclusions", "recommendations"), listed(STAFF)),
    **dict.fromkeys(("samples-batch", "samples-labels", "series-in-situ", "batches-submit"), posted(None, LAB)),
    **dict.fromkeys(("batches-approve", "batches-issue"), posted(None, HEAD)),
    "unknown": ("no such route", set(), set(), "GET POST"),
    "clients": (None, STAFF, MANAGERS, "GET POST"),
    "clients-id": ("customer", MANAGERS, MANAGERS, "GET PATCH DELETE"),
    "sites": listed(MANAGERS),
    "sites-id": held("site", MANAGERS, "PATCH DELETE"),
    "sites-id-ags": read("site"),
    "sites-id-statistics-options": held("site", MEMBERS, "PATCH"),
    "sites-id-documents": held("site", MEMBERS, "POST"),
    "sites-id-division": held("site", MEMBERS, "POST"),
    "sites-id-weighings-table": ("weighings", MEMBERS, LAB, "GET PATCH"),
    "sites-id-external-results-xlsx": read("site"),
    "sites-id-summary": read("site"),
    "sites-id-summary-issue": posted("site", HEAD),
    "sites-id-protocols-archive": read("site", READERS),
    "sites-id-protocols-register": read("site", READERS),
    "boreholes-id": held("borehole", LAB, "PATCH DELETE"),
    "boreholes-id-strata": held("borehole", MEMBERS, "PUT"),
    "elements-id": held("element", MEMBERS, "PATCH DELETE"),
    "elements-id-statistics": read("element"),
    "elements-id-comparison": read("element"),
    "elements-id-statistics-block-treatment": held("api block", MEMBERS, "PATCH"),
    "elements-id-statistics-block-steps": read("api block"),
    **dict.fromkeys(("samples-assign", "samples-assign-preview"), posted(None, STAFF)),
    "samples-id": held("sample", LAB, "PATCH DELETE"),
    "samples-id-soil-name": ("sample", MEMBERS, MEMBERS, "PUT"),
    "methods-name": read("method", STAFF),
    "methods-name-template": read("method", STAFF),
    **{f"series-id{part}": read("draft") for part in ("", "-obstacles", "-result", "-journal-xlsx")},
    "series-id-journal-pdf": ("draft", MEMBERS, LAB, "GET"),
    "series-id-draft-protocol": ("draft", MEMBERS, LAB, "GET"),
    **{f"series-id-{step}": posted("draft", LAB) for step in ("submit", "cancel", "preview")},
    **{f"series-id-{step}": posted("draft", HEAD) for step in ("approve", "return")},
    "series-id-journal": held("draft", LAB, "PUT"),
    "series-id-specimens-index-readings": held("api specimen", LAB, "POST"),
    "series-id-photos": held("draft", LAB, "POST"),
    "photos-id": ("photo", MEMBERS, LAB, "DELETE"),
    "photos-id-file": read("photo"),
    "external-results-id": held("external", LAB, "DELETE"),
    "exclusions-id": ("exclusion", MEMBERS, MEMBERS, "DELETE"),
    "recommendations-id": held("recommendation", MEMBERS, "PATCH DELETE"),
    "documents-id": read("export"),
    "documents-id-file": read("export"),
    "orders-id": held("order", LAB, "PATCH"),
    **{f"orders-id-{step}": posted("order", MANAGERS) for step in ("close", "cancel", "reopen")},
    "ordered-tests-id-start": posted("ordered", LAB),
    "instruments": (None, STAFF, LAB, "GET POST"),
    "instruments-id": ("instrument", LAB, LAB, "GET PATCH"),
    **{f"instruments-id-{part}": ("instrument", LAB, LAB, "POST") for part in ("verifications", "calibrations")},
    "verifications-id": ("verification", LAB, LAB, "GET PATCH"),
    "tares-kind": ("tin", STAFF, LAB, "GET PUT"),
    "history": (None, STAFF, MANAGERS, "GET"),
    "history-collection-id": read("api history"),
    "imports-id": held("import", LAB, "DELETE"),
    "imports-id-preview": read("api import"),
    "imports-id-choices": ("import", MEMBERS, LAB, "PUT"),
    "imports-id-apply": posted("import", LAB),
    "imports-id-file": read("import"),
    "import-mappings": (None, STAFF, LAB, "GET POST"),
    "import-mappings-id": ("import-mapping", LAB, LAB, "DELETE"),
    "batches-id": read("batch", {"head", "technician"}),
    "protocols": (None, STAFF, {"GET": EVERYONE, "POST": HEAD}, "GET POST"),
    **{f"protocols-id{part}": read("protocol", READERS) for part in ("", "-results", "-file", "-archive")},
    **{
        f"protocols-id-{step}": posted("protocol", HEAD)
        for step in ("correct", "recompute", "abandon", "reissue", "withdraw", "retry", "uphold")
    },
    "protocols-id-comparison": ("protocol", MEMBERS, HEAD, "GET"),
    "protocols-id-signatures": ("protocol", MEMBERS, {"GET": READERS, "POST": HEAD}, "GET POST"),
    "signatures-id-file": read("detached signature", READERS),
    "discrepancies": (None, STAFF, HEAD, "GET"),
}
ROUTES = {f"api-{name}": route for name, route in _API.items()} | {
    "tokens": (None, EVERYONE, EVERYONE, "GET POST"),
    "token-revoke": ("api token", ADMIN | HEAD, ADMIN | HEAD, "POST"),
    "reference": read(None, EVERYONE),
}
PUBLIC = {"api-unknown"}
QUERIES = {"api-elements-id-comparison": "?depth_m=3", "api-documents-id-file": "?allow_stale=true"}


def arguments(lab):
    tokens.create(lab.head, "Одометр")
    sample = lab.new_sample()
    lab.approved(physical(), sample)
    source = Import.objects.create(site=lab.site, name="a.csv", sha256="", size=1, stage=Stage.NEEDLESS)
    return {
        "no such route": ["nothing/"],
        "api token": [lab.head.tokens.get().pk],
        "api block": [lab.element.pk, stored_blocks(lab.settle(lab.element))[0].slug],
        "api specimen": [lab.draft(sheared([0], [0]), sample).pk, 0],
        "api history": ["samples", sample.pk],
        "api import": [source.pk],
    }
