"""Two boreholes worked through the real services: one finished, and one in hand. `multiply` copies them."""

from datetime import timedelta
from decimal import Decimal
from itertools import cycle
from random import Random
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from labtests import jobs, journals, review
from labtests.delivery import downloads
from labtests.demo import equipment, soils
from labtests.demo.methods import direct_shear, oedometer, physical
from labtests.exchange.models import Import, Origin, Stage
from labtests.models import Job, Series, Status
from labtests.orders import grid
from labtests.orders import services as orders
from labtests.orders.models import Order
from labtests.protocols import issuing
from labtests.protocols.models import Protocol
from projects import services, strata
from projects.accounts.models import Role, User
from projects.history import chain
from projects.models import Borehole, Client, Element, Laboratory, Sample, Site

SAMPLES = 25
TERM = timedelta(days=21)
LAYERS = ((soils.LOAM, 9), (soils.SANDY_LOAM, 17), (soils.CLAY, SAMPLES))  # each with its bottom, in metres
UNTESTED, IMPORTED = range(4, SAMPLES, 5), (10, 11)
SHEARED, COMPRESSED = (0, 2, 18, 20), (1, 3, 21)
IN_HAND = (Status.ISSUED, Status.SUBMITTED, Status.DRAFT, Status.APPROVED, Status.SUBMITTED, Status.DRAFT)


class Seed:
    def __init__(self) -> None:
        self.random, self.today = Random(12248), timezone.localdate()
        self.customer = Client.objects.create(name="Заказчик 0")
        self.head, self.technician, self.client = (
            User.objects.create(
                username=role, full_name=role.label, role=role, client=self.customer if role == Role.CLIENT else None
            )
            for role in (Role.HEAD, Role.TECHNICIAN, Role.CLIENT)
        )
        Laboratory.objects.create(pk=1, name="Грунтовая лаборатория", address="Адрес условный")
        methods = ("physical", "direct_shear", "oedometer")
        self.instruments = {name: equipment.register(self.technician, name, self.today) for name in methods}

    @transaction.atomic
    def site(self, code: str, *, finished: bool) -> None:
        site = services.save(self.head, Site(code=code, name="Площадка", client=self.customer, is_synthetic=True))
        samples = self._samples(site)
        tests = [self._series(samples[at], journal, finished and at in IMPORTED) for at, journal in self._journals()]
        order = Order(site=site, number=code, placed_on=self.today - timedelta(days=3), due_on=self.today + TERM)
        waiting = set() if finished else {(samples[at].pk, "physical") for at in UNTESTED}
        order.tests = grid.tests_of({(series.sample_id, series.method) for series in tests} | waiting)
        orders.save(self.head, order)
        jobs.drain()
        own = [series for series in tests if series.status != Status.IMPORTED]
        goals = dict(zip(own, cycle([Status.ISSUED] if finished else IN_HAND), strict=False))
        if not finished:
            goals |= {own[5]: Status.RETURNED, own[8]: Status.CANCELLED}
        for series, goal in goals.items():
            self._advance(series, goal)
        self._issue([series for series in own if goals[series] == Status.ISSUED])
        if finished:
            orders.close(self.head, order.pk)
        for protocol in site.protocols.order_by("pk")[1:]:
            downloads.record(self.client, "127.0.0.1", site, "pdf", [protocol])
        chain.extend()

    def _samples(self, site: Site) -> list[Sample]:
        hole = Borehole(site=site, name="1", x_m=0, y_m=0, elevation_m=140, depth_m=Decimal(SAMPLES))
        services.save(self.technician, hole)
        rows, top = [], 0
        for soil, bottom in LAYERS:
            services.save(self.head, Element(site=site, name=soil.element, description=soil.description))
            rows.append([str(top), str(bottom), soil.element, soil.description])
            top = bottom
        strata.replace(self.head, hole.pk, rows, hole.revision)
        source = Import.objects.create(
            site=site, name="Ведомость.xlsx", size=1, author=self.technician, stage=Stage.DONE, summary="Проб: 100"
        )
        samples = []
        for at in range(SAMPLES):
            sample = Sample(site=site, number=str(at + 1), borehole=hole, depth_m=at + Decimal("0.5"))
            sample.structure, sample.received_on = Sample.Structure.UNDISTURBED, self.today - timedelta(days=3)
            samples.append(services.save(self.technician, sample))
            Origin.objects.create(source=source, model=Sample._meta.label_lower, object_id=sample.pk, created=True)
        return samples

    def _journals(self) -> list[tuple[int, dict[str, Any]]]:
        """Physical properties come first, since the other tests inherit them."""
        soil = [next(soil for soil, bottom in LAYERS if at < bottom) for at in range(SAMPLES)]
        weighed = physical.PLANS[0].journal
        return [
            *(
                (at, weighed(self.random) if soil[at] == soils.LOAM else soils.physical(soil[at], self.random))
                for at in range(SAMPLES)
                if at not in UNTESTED
            ),
            *((at, direct_shear.direct_shear(soil[at], self.random)) for at in SHEARED),
            *((at, oedometer.oedometer(soil[at], self.random)) for at in COMPRESSED),
        ]

    def _series(self, sample: Sample, journal: dict[str, Any], imported: bool) -> Series:
        if imported:
            return journals.record_imported(self.technician, sample.pk, journal, "Ведомость.xlsx")
        series = journals.start(self.technician, sample.pk, journal["method"])
        details = {"finished_on": self.today, "instruments": [self.instruments[series.method].pk]}
        return journals.save(self.technician, series.pk, series.version, journal, details)

    def _advance(self, series: Series, goal: str) -> None:
        series.refresh_from_db()
        if goal == Status.CANCELLED:
            review.cancel(self.technician, series.pk)
        elif goal != Status.DRAFT:
            review.submit(self.technician, series.pk, series.inputs_version)
        if goal == Status.RETURNED:
            review.send_back(self.head, series.pk, "Проверьте массу бюкса.")
        elif goal in (Status.APPROVED, Status.ISSUED):
            review.approve(self.head, series.pk, series.inputs_version)

    def _issue(self, tests: list[Series]) -> None:
        """One protocol over the physical properties, and one for each other test. Their files are not made."""
        jobs.drain()
        described = [series for series in tests if series.method == "physical"]
        for group in (described, *([series] for series in tests if series not in described)):
            issuing.issue_many(self.head, {series.pk: series.inputs_version for series in group})
        Protocol._base_manager.update(sha256="0" * 64)
        Job.objects.update(done=F("requested"), lease_until=None, not_before=None)
