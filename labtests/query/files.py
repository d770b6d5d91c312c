"""The whole result as xlsx or CSV."""

from collections.abc import Iterable, Iterator

from django.urls import reverse

from ..spreadsheets import Cell, Column, Value, as_csv, as_xlsx
from .facts import FACTS
from .measures import Measure
from .search import Search
from .table import Entry, Number, columns_of, described, numbers_of

MOST_SAMPLES = 10_000  # the file is written within the request
_PROVENANCE = [Column("Журналы", width=30), Column("Протоколы", width=26), Column("Примечание", width=50)]
_DEPTHS = [Column("Глубина, м", "0.01"), Column("Низ интервала, м", "0.01")]


def write(search: Search, kind: str, origin: str) -> bytes:
    """`origin` is the scheme and host that the links to journals begin with."""
    numbers = numbers_of(search, search.samples.values("pk"))
    measures, facts = columns_of([], numbers.values()), search.question.facts
    columns: list[Column] = []
    for name in facts:
        columns += _DEPTHS if name == "depth" else [Column(FACTS[name].title, width=FACTS[name].width)]
    columns += [Column(f"{item.item.title}\n({item.words})", item.item.step, 16) for item in measures]
    entries = (Entry(sample, numbers[sample.pk]) for sample in described(search.ordered()).iterator())
    if kind == "csv":
        columns = [column._replace(title=column.title.replace("\n", " ")) for column in columns]
        return as_csv([*columns, *_PROVENANCE], _rows(entries, facts, measures, None))
    return as_xlsx("Выборка", [*columns, *_PROVENANCE], _rows(entries, facts, measures, origin))


def _rows(
    entries: Iterable[Entry], facts: list[str], measures: list[Measure], origin: str | None
) -> Iterator[list[Value | Cell]]:
    for entry in entries:
        sample = entry.sample
        head: list[Value | Cell] = []
        for name in facts:
            head += [sample.depth_m, sample.depth_to_m] if name == "depth" else [FACTS[name].text(sample)]
        for line in entry.lines():
            sources = {number.source.series: number.source for number in line.values()}
            links = {pk: origin + reverse("series", args=[pk]) for pk in sources} if origin else {}
            notes = [f"{item.title}: {item.state}" for item in sources.values() if item.stale or not item.approved]
            notes += [
                f"{number.measure.item.label}: значение исключено из статистики ({number.excluded})"
                for number in line.values()
                if number.excluded
            ]
            yield [
                *head,
                *(_cell(line[measure], links) if measure in line else None for measure in measures),
                ", ".join(f"№ {pk}" for pk in sources),
                ", ".join(str(item.protocol) for item in sources.values() if item.protocol),
                "; ".join([*notes, *(["Синтетические данные"] if sample.site.is_synthetic else [])]),
            ]


def _cell(number: Number, links: dict[int, str]) -> Cell:
    source = number.source
    mark = ("" if source.approved else "*") + ("?" if source.stale else "")
    style = "excluded" if number.excluded else "unapproved" if mark else ""
    return Cell(number.value, number.measure.item.step, style, mark, link=links.get(source.series, ""))
