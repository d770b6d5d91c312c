"""Everything that a site's documents are made from, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from sys import intern
from typing import NamedTuple

from django.utils import timezone

from projects.models import Laboratory, Site
from projects.web.listing import moment

from ..elements.models import Exclusion, SiteOptions
from ..elements.rows import Manual, Row, Target, determinations, exclusion_of
from ..elements.values import exclusions, options_of
from ..gost.statistics.rules import EDITIONS
from ..models import WAITING, Characteristic, Series
from ..properties import DESCRIBING
from . import figures
from .description import PAGE_MM, Document, Table, heading, words
from .figures import ElementFigures, Place
from .models import Recommendation

SYNTHETIC = "Демонстрация: синтетические данные, не для проектирования."
UNAPPROVED = "Включены неутверждённые результаты."


class Taken(NamedTuple):
    """A sample, or the point of a field test."""

    pk: int
    number: str
    borehole: str
    depth_m: Decimal
    depth_to_m: Decimal | None
    element: int | None
    soil: str


@dataclass
class Source:
    """`samples` are in the order of boreholes and depths; `rows` are by sample and include the excluded ones."""

    site: Site
    laboratory: Laboratory
    options: SiteOptions
    samples: list[Taken]
    rows: dict[int, list[Row]]
    waiting: dict[int, int | None]  # series that are not approved, and their elements
    manual: Mapping[Target, Manual]
    elements: list[ElementFigures]
    recommendations: list[Recommendation]

    def __post_init__(self) -> None:
        self.outliers: set[Place] = {place for own in self.elements for place in own.outliers}
        self.names = {own.element.pk: own.element.name for own in self.elements}
        self._touched = {series for series, *_ in self.manual}

    def excluded_by_hand(self, row: Row) -> Manual | None:
        return exclusion_of(row, self.manual) if row.series in self._touched else None

    def is_outlier(self, row: Row) -> bool:
        return row[:4] in self.outliers

    def document(self, title: str, tables: list[Table], notes: list[str], *, of_elements: bool) -> Document:
        """The tables with who, for whom, when and from which results."""
        site, laboratory = self.site, self.laboratory
        waiting = sum(element is not None or not of_elements for element in self.waiting.values())
        included = self.options.count_unapproved and waiting
        if included:
            basis = f"Утверждённые, импортированные и неутверждённые результаты. Не утверждено испытаний: {waiting}."
        else:
            basis = "Утверждённые и импортированные результаты."
            basis += f" Не утверждено и не учтено испытаний: {waiting}." if waiting else ""
        client, name = site.client, "" if site.name == site.code else f". {site.name}"
        facts = {
            "Лаборатория": _joined(
                laboratory.organisation,
                laboratory.name,
                laboratory.address,
                laboratory.contacts,
                laboratory.accreditation,
            ),
            "Заказчик": client and _joined(client.name, client.tax_id and f"ИНН {client.tax_id}", client.address),
            "Объект": _joined(site.code + name, site.address, site.contract and f"договор {site.contract}"),
            "Учтены": basis,
            "Данные на": moment(timezone.now()),
        }
        return Document(
            title=title,
            footer=f"Объект {site.code}",
            warning=" ".join([SYNTHETIC] * site.is_synthetic + [UNAPPROVED] * bool(included)),
            facts=[(key, text) for key, text in facts.items() if text],
            tables=[table for table in tables if table.rows] or [_NOTHING],
            notes=notes,
        )

    @property
    def procedure(self) -> str:
        edition = EDITIONS[self.options.rules.outlier_table]
        return (
            f"Статистическая обработка по ГОСТ 20522-2012; выбросы исключены по таблице Е.1 ({edition}). "
            "Результаты, полученные в разных условиях, не объединяются. "
            "Расчётные значения даны при числе определений не меньше шести."
        )


_NOTHING = Table("Нет результатов", "Результаты", [PAGE_MM], [[heading("")]], [[words("Учтённых результатов нет.")]])


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, parts))


def recommendations(site: Site) -> list[Recommendation]:
    return list(Recommendation.objects.filter(element__site=site).select_related("author"))


def gather(site: Site) -> Source:
    """The caller has checked that its user may see the site."""
    options = options_of(site)
    waiting = Series.objects.filter(sample__site=site, status__in=WAITING)
    # A sample is named from all its tests, approved or not.
    unnamed = set() if options.count_unapproved else set(waiting.filter(method__in=DESCRIBING).values_list("sample"))
    boreholes = {borehole.pk: str(borehole) for borehole in site.boreholes.all()}
    samples = site.samples.order_by("borehole__sort_key", "borehole", "depth_m", "sort_key").values_list(
        "pk", "number", "borehole", "depth_m", "depth_to_m", "element", "soil_name", "properties__name"
    )
    values = (
        Characteristic.objects.filter(series__sample__site=site, series__status__in=options.statuses)
        .order_by("series")
        .values_list("series", "specimen", "code", "conditions", "value", "series__sample")
    )
    rows = defaultdict(list)
    for row in determinations(
        Row(series, specimen, intern(code), intern(conditions), value, sample)
        for series, specimen, code, conditions, value, sample in values.iterator()
    ):
        rows[row.sample].append(row)
    return Source(
        site=site,
        laboratory=Laboratory.objects.first() or Laboratory(),
        options=options,
        samples=[
            Taken(pk, number, boreholes[hole], top, bottom, element, own or ("" if (pk,) in unnamed else name or ""))
            for pk, number, hole, top, bottom, element, own, name in samples
        ],
        rows=dict(rows),
        waiting=dict(waiting.values_list("pk", "sample__element")),
        manual=exclusions(Exclusion.objects.filter(series__sample__site=site)),
        elements=figures.of_site(site),
        recommendations=recommendations(site),
    )
