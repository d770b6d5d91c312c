"""The worked calculation of a stored block."""

from collections.abc import Mapping

from .. import markup
from ..gost.numbers import show
from ..gost.statistics import Working
from ..models import Series
from . import wording
from .blocks import Block, Member, calculate


def _name(member: Member, series: Mapping[int, Series]) -> str:
    sample = (
        wording.literal(series[member.series].sample) if member.series in series else f"испытание № {member.series}"
    )
    return sample if member.specimen is None else f"{sample}, обр. {member.specimen + 1}"


def working_of(block: Block, points: Block | None, series: Mapping[int, Series]) -> Working:
    """`points` is the pooled block of the same strength line, from which the monoliths' points are quoted."""
    work = Working([_name(block.members[position], series) for position in block.offered])
    if block.manual:
        rows = [
            (_name(member, series), markup.plain(wording.member_text(block, member)), manual.reason, manual.author)
            for member in block.members
            if (manual := member.manual)
        ]
        work.step("Исключены вручную", head=["Определение", "Значение", "Причина", "Кто исключил"], rows=rows)
    if block.kind == "by_monolith" and block.offered:
        _quote_monoliths(work, block, points)
    calculate(block, work)
    return work


def _quote_monoliths(work: Working, block: Block, points: Block | None) -> None:
    source = "tg φ и c каждого монолита взяты из его журнала: прямая по наименьшим квадратам, c не меньше нуля."
    if points is None:
        work.step("Монолиты", source)
        return
    quoted: dict[int, list[str]] = {}
    for member in points.members:
        quoted.setdefault(member.series, []).append(f"({'; '.join(map(show, member.numbers))})")
    work.step(
        "Монолиты",
        source,
        "Из прямой σ_{1} = N·σ_{3} + M: tg φ = (N − 1) / (2·√N); c = M / (2·√N)." if points.principal else "",
        head=["Монолит", f"Точки ({'; '.join(wording.stress_symbols(points))}), МПа"],
        rows=[(work.name(at), " ".join(quoted.get(block.series[own], []))) for at, own in enumerate(block.offered)],
    )
