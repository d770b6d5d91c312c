"""The table of batches, and two charts. The standard prescribes none."""

from ...numbers import show
from ...result import Chart, Heading, Table, Trace
from ..rock import SHORT_STATES
from .inputs import DIRECTIONS
from .moduli import Cycles
from .strength import Batch


def batch_table(batches: list[Batch]) -> Table:
    return Table(
        title="Прочность по сериям образцов",
        headings=[
            Heading(label="Серия"),
            Heading(label="Число образцов", symbol="n", step="1"),
            Heading(label="Предел прочности при растяжении", symbol="σ_{p}", unit="МПа", step="0.01"),
            Heading(label="Коэффициент вариации", symbol="V", step="0.01"),
            Heading(label="Зависимость"),
            Heading(label="Предел прочности на сжатие", symbol="R_{c}", unit="МПа", step="0.1"),
        ],
        rows=[
            [batch.title, len(batch.breaks), batch.sigma_t, batch.variation, _line(batch), batch.rc]
            for batch in batches
        ],
    )


def _line(batch: Batch) -> str | None:
    if batch.line is None:
        return None
    factor, intercept = batch.line
    added = f" {'+' if intercept > 0 else '−'} {show(abs(intercept))}" if intercept else ""
    return f"{show(factor)}·σp{added}, {'своя' if batch.own_line else 'таблица 2'}"


def scatter(batches: list[Batch]) -> Chart:
    traces = []
    for colour, batch in enumerate(batches):
        name = SHORT_STATES[batch.state].capitalize() + (f", {DIRECTIONS[batch.direction]}" if batch.direction else "")
        areas, strengths = [item.area_cm2 for item in batch.breaks], [item.sigma_t for item in batch.breaks]
        traces.append(Trace(name=name, x=areas, y=strengths, style="points", colour=colour))
        mean = f"среднее {show(batch.sigma_t, '0.01')} МПа"
        traces.append(
            Trace(name=mean, x=[min(areas), max(areas)], y=[batch.sigma_t] * 2, style="dashed", colour=colour)
        )
    return Chart(
        key="scatter",
        title="Прочность образцов при растяжении",
        x=Heading(label="Площадь раскола", symbol="S", unit="см²"),
        y=Heading(label="Предел прочности", symbol="σ_{p}", unit="МПа"),
        traces=traces,
        x_from_zero=False,
    )


def loops(cycles: list[Cycles]) -> Chart:
    return Chart(
        key="cycles",
        title="Циклы нагружения и разгрузки",
        x=Heading(label="Отсчёт", symbol="δ", unit="мм"),
        y=Heading(label="Нагрузка", symbol="P", unit="кН"),
        traces=[
            Trace(
                name=f"№ {item.index + 1}", x=[x for x, _ in item.points], y=[y for _, y in item.points], colour=colour
            )
            for colour, item in enumerate(cycles)
        ],
        x_from_zero=False,
    )
