"""The demonstration site. It is built by the same services as real work, so it has a history too."""

from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from itertools import count, cycle
from random import Random
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from projects import services
from projects.accounts.models import User, operator
from projects.models import Borehole, Client, Element, Laboratory, Sample, Site

from .. import jobs, photos, review
from .. import journals as saving
from ..gost.methods import TESTS
from ..instruments.models import Instrument
from ..models import Series, Status
from ..protocols.issuing import issue
from . import assign, documents, equipment, methods, orders, people, soils

CODE = "DEMO"
BOREHOLES = 10


def load(passwords: dict[str, str], names: Iterable[str] = TESTS) -> None:
    """Create the demonstration unless it is there. `passwords` is by role; `names` are the methods to show."""
    if Site.objects.filter(code=CODE, is_synthetic=True).exists():
        return
    if User.objects.exists() or Site.objects.filter(code=CODE).exists():
        raise ValidationError(
            "В этой папке данных работает настоящая лаборатория. Укажите для демонстрации другую в GRUNTWEB_DATA."
        )
    with transaction.atomic():
        Builder(passwords).build(names)


class Builder:
    def __init__(self, passwords: dict[str, str]) -> None:
        self.random, self.today, self.numbers = Random(12248), timezone.localdate(), count(1)
        client = services.save(operator(), Client(name="Демонстрационный заказчик", address="Адрес условный"))
        users = people.create(client, passwords)
        self.head, self.technician = users["head"], users["technician"]
        laboratory = Laboratory.load()
        laboratory.name, laboratory.address = "Демонстрационная грунтовая лаборатория", "Адрес условный"
        laboratory.accreditation = "Не аккредитована: существует только для демонстрации"
        services.save(self.head, laboratory)
        name = "Учебная площадка: синтетические данные"
        self.site = services.save(self.head, Site(code=CODE, name=name, client=client, is_synthetic=True))
        services.set_engineers(self.head, self.site, [users["engineer"]])
        self.samples: dict[soils.Ground, list[Sample]] = {}
        self.goals: list[tuple[Series, str]] = []

    def build(self, names: Iterable[str]) -> None:
        boreholes = [self._borehole(number) for number in range(1, BOREHOLES + 1)]
        for ground in soils.GROUNDS:
            element = Element(site=self.site, name=ground.element, description=ground.description)
            services.save(self.head, element)
            self.samples[ground] = [
                self._sample(hole, self.random.uniform(*ground.depths_m), element) for hole in boreholes
            ]
        pit = services.save(self.technician, Borehole(site=self.site, name="1", kind="pit", depth_m=Decimal("2.5")))
        self._sample(pit, 1.5, None)
        for name in names:
            self._method(name)
        jobs.drain()
        for series, goal in self.goals:
            self._advance(series, goal)
        assign.add(self.site, self.head, self.technician, self.today)
        jobs.drain()
        for series, goal in self.goals:  # last, since a later approval may add a word to a soil's name
            if goal == Status.ISSUED:
                series.refresh_from_db()
                issue(self.head, series.pk, series.inputs_version)
        documents.add(self.site, self.head)
        orders.add(self.site, self.head, self.technician, self.today)

    def _borehole(self, number: int) -> Borehole:
        def metres(value: float) -> Decimal:
            return Decimal(f"{value:.2f}")

        borehole = Borehole(
            site=self.site,
            name=str(number),
            x_m=metres(1000 + 30 * ((number - 1) // 5) + self.random.uniform(-3, 3)),
            y_m=metres(2000 + 25 * ((number - 1) % 5) + self.random.uniform(-3, 3)),
            elevation_m=metres(142 - 0.2 * number + self.random.uniform(-0.2, 0.2)),
            depth_m=Decimal(20),
            water_level_m=metres(round(self.random.uniform(4.2, 4.8), 1)),
            drilled_on=self.today - timedelta(days=30),
        )
        return services.save(self.technician, borehole)

    def _sample(self, borehole: Borehole, depth: float, element: Element | None) -> Sample:
        sample = Sample(
            site=self.site,
            number=f"Д-{next(self.numbers)}",
            borehole=borehole,
            depth_m=Decimal(f"{depth:.1f}"),
            depth_to_m=Decimal(f"{depth:.1f}") + Decimal("0.2"),
            structure=Sample.Structure.UNDISTURBED,
            element=element,
            sampled_on=self.today - timedelta(days=30),
            received_on=self.today - timedelta(days=28),
            description=element.description.partition(",")[0] if element else "",
        )
        return services.save(self.technician, sample)

    def _method(self, name: str) -> None:
        instrument = equipment.register(self.technician, name, self.today)
        samples = {ground: cycle(samples) for ground, samples in self.samples.items()}
        plans = [plan for plan in methods.of(name).PLANS for _ in range(plan.count)]
        for position, plan in enumerate(plans):
            self._series(
                next(samples[plan.ground]),
                plan.journal(self.random),
                plan.status if position else Status.ISSUED,
                instrument,
            )

    def _series(self, sample: Sample, journal: dict[str, Any], goal: str, instrument: Instrument) -> None:
        method = TESTS[journal["method"]]
        if method.in_situ:
            point = Sample(site=self.site, borehole=sample.borehole, depth_m=sample.depth_m, element=sample.element)
            series = saving.start_in_situ(self.technician, point, method.name)
        else:
            series = saving.start(self.technician, sample.pk, method.name)
        details = {
            "started_on": self.today - timedelta(days=26),
            "finished_on": None if goal == Status.DRAFT else self.today - timedelta(days=2),
            "instruments": [instrument.pk],
            "ambient": "" if method.in_situ or "t_bf_c" in journal["params"] else "21 °C, влажность воздуха 55 %",
        }
        self.goals.append((saving.save(self.technician, series.pk, series.version, journal, details), goal))
        if method.photo_clause:
            photos.attach(self.technician, series.pk, equipment.sketch(), "Условный рисунок вместо фотографии")

    def _advance(self, series: Series, goal: str) -> None:
        series.refresh_from_db()
        if goal != Status.DRAFT:
            review.submit(self.technician, series.pk, series.inputs_version)
        if goal == Status.RETURNED:
            review.send_back(self.head, series.pk, "Сверьте поправку на трение с тарировкой прибора.")
        elif goal in (Status.APPROVED, Status.ISSUED):
            review.approve(self.head, series.pk, series.inputs_version)
