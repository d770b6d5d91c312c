"""Something of every kind, in the laboratory's site."""

from datetime import date

from labtests import jobs, photos
from labtests.demo import equipment
from labtests.documents import making
from labtests.documents.models import Recommendation
from labtests.elements.computing import stored_blocks
from labtests.elements.models import Exclusion
from labtests.exchange import services as importing
from labtests.exchange.format import Upload
from labtests.exchange.models import Mapping
from labtests.external.models import ExternalResult
from labtests.instruments.models import Instrument, Verification
from labtests.orders import services as ordering
from labtests.orders.models import Order
from labtests.reviewing.models import Batch
from projects.models import Borehole, Element

from ..journals import compressed, physical, stresses

STATEMENT = "Лабораторный номер;Скважина;Глубина отбора, м;Влажность, %;Что-то\nИ-1;5;2,4;21;1,9\n".encode()


def populate(lab, *, document=False):
    """The ids, by the name of their collection."""
    sample = lab.new_sample()
    name = sample.number
    approved, protocol = lab.approved(physical(), sample), lab.issued(stresses(), sample)
    submitted, draft = lab.submitted(compressed(), sample), lab.draft(compressed(), sample)
    order = Order(site=lab.site, due_on=date(2099, 1, 1), tests={"swelling": [sample.pk]})
    element, by = Element.objects.create(site=lab.site, name=name), {"reason": "Так", "author": lab.engineer}
    tests = [{"cells": {"LNMC_MC": "17"}, "rows": []}]
    instrument = Instrument.objects.create(name="Одометр", serial=name, methods=["oedometer"])
    year = {"valid_from": date(2024, 1, 1), "valid_until": date(2024, 12, 31)}
    rows = {
        "clients": [lab.customer],
        "sites": [lab.site],
        "boreholes": [lab.borehole, Borehole.objects.create(site=lab.site, name=name)],
        "elements": [lab.element, element],
        "samples": [sample, lab.new_sample()],
        "series": [draft, submitted, approved],
        "protocols": [protocol],
        "photos": [photos.attach(lab.technician, draft.pk, equipment.sketch(), "")],
        "orders": [ordering.save(lab.head, order)],
        "ordered-tests": order.cells.all(),
        "instruments": [instrument],
        "verifications": [Verification.objects.create(instrument=instrument, certificate=name, **year)],
        "imports": [importing.start(lab.technician, lab.site.pk, Upload("в.csv", STATEMENT))],
        "import-mappings": [Mapping.objects.create(name=name, key=name, format="readings", layout=name, columns={})],
        "external-results": [ExternalResult.objects.create(sample=sample, kind="LNMC", tests=tests, source="a.ags")],
        "exclusions": [Exclusion.objects.create(series=submitted, title="Всё", **by)],
        "recommendations": [Recommendation.objects.create(element=element, code="e_mpa", title="E", value=12, **by)],
        "batches": [Batch.objects.create(user=lab.head, action="approve")],
        "documents": [making.order(lab.head, lab.site.pk, "summary", "xlsx")] if document else [],
        "users": [lab.technician, lab.engineer],
    }
    jobs.drain()
    blocks = [block.slug for block in stored_blocks(lab.settle(lab.element))]
    return {kind: [row.pk for row in own] for kind, own in rows.items()} | {"blocks": blocks}
