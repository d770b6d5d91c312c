"""The demonstration site. It is built by the same services as real work, so it has a history too."""

from datetime import timedelta
from decimal import Decimal
from itertools import count
from random import Random
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from projects import services
from projects.accounts.models import User, operator
from projects.models import Borehole, Client, Element, Laboratory, Sample, Site

from .. import jobs, review
from .. import journals as saving
from ..models import Series, Status
from ..protocols.issuing import issue
from . import journals, people, soils

CODE = "DEMO"
BOREHOLES = 10
INSTRUMENTS = {
    "physical": "Весы и сушильный шкаф (условные, поверки нет)",
    "direct_shear": "Срезной прибор № 1 (условный, поверки нет)",
    "oedometer": "Одометр № 2 (условный, поверки нет)",
}


def load(passwords: dict[str, str]) -> None:
    """Create the demonstration unless it is there. `passwords` is by role."""
    if Site.objects.filter(code=CODE, is_synthetic=True).exists():
        return
    if User.objects.exists() or Site.objects.filter(code=CODE).exists():
        raise ValidationError(
            "В этой папке данных работает настоящая лаборатория. Укажите для демонстрации другую в GRUNTWEB_DATA."
        )
    with transaction.atomic():
        Builder(passwords).build()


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
        self.goals: list[tuple[Series, str]] = []

    def build(self) -> None:
        boreholes = [self._borehole(number) for number in range(1, BOREHOLES + 1)]
        for soil in soils.SOILS:
            element = services.save(self.head, Element(site=self.site, name=soil.element, description=soil.description))
            for position, borehole in enumerate(boreholes):
                self._tests(self._sample(borehole, self.random.uniform(*soil.depths_m), element), soil, position)
        pit = services.save(self.technician, Borehole(site=self.site, name="1", kind="pit", depth_m=Decimal("2.5")))
        self._sample(pit, 1.5, None)
        jobs.drain()
        for series, goal in self.goals:
            self._advance(series, goal)

    def _borehole(self, number: int) -> Borehole:
        def metres(value: float) -> Decimal:
            return Decimal(f"{value:.2f}")

        borehole = Borehole(
            site=self.site,
            name=str(number),
            x_m=metres(1000 + 30 * ((number - 1) // 5) + self.random.uniform(-3, 3)),
            y_m=metres(2000 + 25 * ((number - 1) % 5) + self.random.uniform(-3, 3)),
            elevation_m=metres(142 - 0.2 * number + self.random.uniform(-0.2, 0.2)),
            depth_m=Decimal(15),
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

    def _tests(self, sample: Sample, soil: soils.Soil, position: int) -> None:
        """Most tests are approved; the first borehole's are issued, and the last one's are still on their way."""
        goal = Status.ISSUED if position == 0 else Status.APPROVED
        physical = soils.physical(soil, self.random)
        if (soil.element, position) == ("1", 4):
            physical["params"]["rho_g_cm3"] = 1.68  # a blunder for the statistics to find
        self._series(sample, physical, goal)
        if position == BOREHOLES - 1:
            goal = {"1": Status.DRAFT, "2": Status.RETURNED, "3": Status.SUBMITTED}[soil.element]
        blunder = 3.4 if (soil.element, position) == ("1", 6) else 1
        shear = journals.direct_shear(soil, self.random, residual=soil.brittle and position < 7, blunder=blunder)
        if goal == Status.DRAFT:
            shear["specimens"][2]["readings"] = {}
        self._series(sample, shear, goal)
        if soil.element != "2" or position < 4:  # too few for design values
            first = position == 0
            compression = journals.oedometer(
                soil,
                self.random,
                reload=soil.brittle,
                timed=first and soil.element == "1",
                small_steps=first and soil.element == "2",
            )
            self._series(sample, compression, goal)

    def _series(self, sample: Sample, journal: dict[str, Any], goal: str) -> None:
        series = saving.start(self.technician, sample.pk, journal["method"])
        details = {
            "started_on": self.today - timedelta(days=21),
            "finished_on": None if goal == Status.DRAFT else self.today - timedelta(days=7),
            "instrument": INSTRUMENTS[series.method],
            "ambient": "21 °C, влажность воздуха 55 %",
        }
        self.goals.append((saving.save(self.technician, series.pk, series.version, journal, details), goal))

    def _advance(self, series: Series, goal: str) -> None:
        series.refresh_from_db()
        if goal != Status.DRAFT:
            review.submit(self.technician, series.pk, series.inputs_version)
        if goal == Status.RETURNED:
            review.send_back(self.head, series.pk, "Сверьте поправку на трение с тарировкой прибора.")
        elif goal == Status.APPROVED:
            review.approve(self.head, series.pk, series.inputs_version)
        elif goal == Status.ISSUED:
            issue(self.head, series.pk, series.inputs_version)
