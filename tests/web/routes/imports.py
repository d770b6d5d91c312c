from labtests.exchange import services
from labtests.exchange.format import Upload
from labtests.exchange.models import Mapping

from . import LAB, MEMBERS, STAFF

ROUTES = {
    "site-import": ("site", MEMBERS, LAB, "GET POST"),
    "import": ("import", MEMBERS, {"GET": MEMBERS, "POST": LAB}, "GET POST"),
    "import-discard": ("import", MEMBERS, LAB, "POST"),
    "import-original": ("import", MEMBERS, MEMBERS, "GET"),
    "import-report": ("import", MEMBERS, MEMBERS, "GET"),
    "import-mapping-save": ("import", MEMBERS, LAB, "POST"),
    "statement-template": (None, STAFF, LAB, "GET"),
    "import-mappings": ("no-import", STAFF, LAB, "GET"),
    "import-mapping-delete": ("import-mapping", STAFF, LAB, "POST"),
}


def arguments(lab):
    source = services.start(lab.technician, lab.site.pk, Upload("table.csv", b"a;b"))
    mapping = Mapping.objects.create(name="Логгер", key="логгер", format="readings", layout="0", columns={})
    return {"import": [source.pk], "no-import": [], "import-mapping": [mapping.pk]}
