"""The tables of annexes А and Ф."""

import math

from ...result import Heading, Table
from .deformability import Law
from .fast import Crushed
from .inputs import FAILURES
from .loads import diameter_before, diameters, load_kn, top_ups
from .stepped import Crept
from .trend import STATES

_STEP = Heading(label="Ступень")
_SIGMA = Heading(label="Напряжение", symbol="σ", unit="МПа", step="0.001")


def _strain(label: str, symbol: str) -> Heading:
    return Heading(label=label, symbol=symbol, step="0.00001")


def failures(tests: list[Crushed]) -> list[Table]:
    table = Table(
        title="Разрушение образцов",
        headings=[
            Heading(label="№"),
            Heading(label="Разрушение"),
            Heading(label="Нагрузка", symbol="F", unit="кН", step="0.01"),
            Heading(label="Деформация", symbol="Δh", unit="мм", step="0.1"),
            Heading(label="Расчётная площадь", symbol="A", unit="см²", step="0.01"),
            Heading(label="Прочность", symbol="R_{oc}", unit="МПа", step="0.01"),
        ],
        rows=[
            [
                *(str(test.trial.index + 1), FAILURES.get(test.trial.params.failure or "")),
                *(test.force_kn, test.shortening_mm, test.area_cm2, test.r_oc),
            ]
            for test in tests
            if test.force_kn
        ],
    )
    return [table] if table.rows else []


def stepped(test: Crept) -> list[Table]:
    found = [_steps(test), _top_ups(test), *([_annex(test, test.law)] if test.law else []), _flows(test)]
    for table in found if len(test.trial.result.specimens) > 1 else ():
        table.title = f"Образец {test.trial.index + 1}. {table.title}"
    return [table for table in found if table.rows]


def _steps(test: Crept) -> Table:
    record, diameter = test.record, diameters(test.record)
    return Table(
        title="Ступени нагружения",
        headings=[
            *(_STEP, _SIGMA, Heading(label="Нагрузка по формуле 6.9", symbol="F", unit="кН", step="0.001")),
            Heading(label="Выдержка", unit="ч", step="0.1"),
            _strain("Относительная продольная деформация", "ε"),
            Heading(label="Скорость в середине", unit="мм/ч", step="0.0001"),
            Heading(label="Скорость в конце", unit="мм/ч", step="0.0001"),
            Heading(label="Ползучесть"),
        ],
        rows=[
            [
                *(f"{step.number} (k)" if step is test.k else str(step.number), step.stress),
                load_kn(step.stress, diameter_before(record, diameter, step.rows.start)),
                *(step.duration, float(record.strain[step.rows][-1])),
                *(step.trend.earlier, step.trend.later, STATES[step.trend.state]),
            ]
            for step in record.steps
        ],
    )


def _top_ups(test: Crept) -> Table:
    hours = test.record.hours
    return Table(
        title="Расчётные догружения" + ("" if test.record.has_lateral else " (диаметр по формуле 6.13)"),
        headings=[
            *(_STEP, Heading(label="Время от начала опыта", unit="ч", step="0.1")),
            Heading(label="Диаметр", symbol="d", unit="мм", step="0.1"),
            Heading(label="Догружение", symbol="ΔF", unit="кН", step="0.001"),
            Heading(label="Нагрузка", symbol="F", unit="кН", step="0.001"),
        ],
        rows=[
            [str(item.step), float(hours[item.row]), item.diameter_mm, item.added_kn, item.load_kn]
            for item in top_ups(test.record)
        ],
    )


def _annex(test: Crept, law: Law) -> Table:
    parts = [(law.axial, "Относительная продольная деформация", "ε", "ε_{i,j}")]
    parts += [(law.lateral, "Относительная поперечная деформация", "ε_{x}", "ε_{x,i,j}")] * test.record.has_lateral
    headings, columns = [_STEP, _SIGMA, Heading(label="Время", symbol="t", unit="ч", step="0.001")], []
    for strains, label, symbol, summed in parts:
        headings += [
            _strain(label, symbol),
            _strain("Её приращение на ступени", f"Δ{symbol}"),
            _strain("Она же при постоянном напряжении", summed),
        ]
        columns += [strains.read, strains.increments, strains.constant_stress]
    return Table(
        title="Расчёт характеристик деформируемости (таблица Ф.1)",
        headings=[*headings, _strain("Функция напряжений", "f(σ)")],
        rows=[
            [
                *(("", "") if j else (str(step.number), step.stress)),
                float(hours),
                *(None if math.isnan(column[i, j]) else float(column[i, j]) for column in columns),
                "" if j else float(law.f[i]),
            ]
            for i, step in enumerate(law.steps)
            for j, hours in enumerate(law.hours)
        ],
    )


def _flows(test: Crept) -> Table:
    rheology = test.rheology
    return Table(
        title="Участки постоянной скорости",
        headings=[
            *(_STEP, _SIGMA, Heading(label="От", unit="ч", step="0.1"), Heading(label="До", unit="ч", step="0.1")),
            Heading(label="Скорость", symbol="v", unit="мм/ч", step="0.0001"),
            Heading(label="Отн. скорость", symbol="v/h", unit="1/ч", step="0.0000001"),
            Heading(label="На прямой АВ"),
        ],
        rows=[
            [
                *(str(flow.step.number), flow.step.stress, flow.start_h, flow.end_h, flow.mm_h, flow.per_h),
                "да" if position < rheology.inside else "нет",
            ]
            for position, flow in enumerate(rheology.flows)
        ]
        if rheology
        else [],
    )
