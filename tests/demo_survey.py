"""Prints, as JSON, what the demonstration in GRUNTWEB_DATA holds and what `verify` says of the PDFs in a folder."""

import json
import sys
from argparse import Namespace
from pathlib import Path

from gruntweb.commands.database import with_database


@with_database
def survey(arguments):
    from django.test import Client as Browser

    from labtests.elements.report import element_report
    from labtests.models import Series, Status
    from labtests.protocols import affected
    from labtests.protocols.models import Protocol
    from labtests.verification.report import report
    from projects.accounts.models import Role, User
    from projects.models import Element, Site

    site, head, standing = Site.objects.get(), User.objects.get(role=Role.HEAD), Protocol.objects.standing()
    browser = Browser(HTTP_HOST="127.0.0.1")
    browser.force_login(head, "django.contrib.auth.backends.ModelBackend")
    records = (site, *Element.objects.all(), *Series.objects.exclude(status=Status.APPROVED))
    pages = (record.get_absolute_url() for record in records)
    facts = {
        "statuses": list(Series.objects.values_list("status", flat=True)),
        "issued_methods": list(standing.values_list("series__method", flat=True).exclude(kind="summary")),
        "sizes": [len(protocol.tests) for protocol in standing],
        "fallen": [protocol.state for protocol in Protocol.objects.exclude(pk__in=standing)],
        "affected": [row.lines for row in affected.flagged(head)],
        "clay": element_report(head, site)["3"],
        "unmarked_pages": [url for url in pages if "Все данные синтетические" not in browser.get(url).text],
        "verdicts": {path.name: report(path.read_bytes()) for path in arguments.folder.glob("*.pdf")},
    }
    print(json.dumps(facts))
    return 0


if __name__ == "__main__":
    sys.exit(survey(Namespace(folder=Path(sys.argv[1]))))
