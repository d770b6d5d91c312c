"""Two elements, or the parts of one above and below a depth, compared characteristic by characteristic."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.db.models import QuerySet

from projects.accounts.models import User
from projects.models import Element, Sample
from projects.parsing import show_metres

from ..gost.catalogue import CATALOGUE, Characteristic
from ..gost.methods import METHODS
from ..gost.numbers import show
from ..gost.statistics import Summary, Working, compare
from . import wording
from .blocks import Block, Plan, summarise
from .values import counted_rows, options_of

Part = tuple[str, QuerySet[Sample]]


@dataclass(frozen=True)
class Pairing:
    """One column of the same block in both groups."""

    item: Characteristic
    blocks: tuple[Block, Block]
    column: int

    @property
    def slug(self) -> str:
        return f"{self.blocks[0].slug}-{self.column}"

    @property
    def caption(self) -> str:
        return wording.caption(self.blocks[0].conditions)

    @cached_property
    def summary(self) -> Summary:
        return self.calculate(None)

    @property
    def verdict(self) -> str:
        return self.summary.findings[0].code

    def calculate(self, work: Working | None) -> Summary:
        first, second = (block.kept(self.column) for block in self.blocks)
        return compare(first, second, work=work)

    @property
    def cells(self) -> list[str]:
        values, step = self.summary.values, self.item.step
        steps = {"n": "1", "mean": step, "std": wording.finer(step)}
        groups = [show(values.get(f"{name}_{number}"), steps[name]) for number in (1, 2) for name in steps]
        tests = [
            "∞" if f"{name}_critical" in values and name not in values else show(values.get(name), "0.01")
            for name in ("t", "t_critical", "f", "f_critical")
        ]
        return groups + tests


def parts(first: Element, second: Element | None, depth: Decimal | None) -> tuple[Part, Part]:
    if second is not None:
        return (str(first), first.samples.all()), (str(second), second.samples.all())
    assert depth is not None
    return (
        (f"{first} выше {show_metres(depth)} м", first.samples.filter(depth_m__lt=depth)),
        (f"{first} с {show_metres(depth)} м и глубже", first.samples.filter(depth_m__gte=depth)),
    )


def pairings(user: User, element: Element, both: tuple[Part, Part]) -> Iterator[Pairing]:
    """What both groups have under the same conditions. Each group is screened on its own, by the normal law."""
    plan = Plan(options_of(element.site).rules)
    first, second = (summarise(counted_rows(user, element.site, samples), plan) for _, samples in both)
    others = {block.slug: block for block in second}
    for block in sorted(first, key=lambda block: list(METHODS).index(wording.method_of(block))):
        if block.kind != "pooled" and (other := others.get(block.slug)):
            envelope = wording.ENVELOPE[block.code] if block.kind == "by_monolith" else None
            for column, code in enumerate((envelope.tan_phi, envelope.c) if envelope else (block.code,)):
                yield Pairing(CATALOGUE[code], (block, other), column)


def working_of(pairing: Pairing, names: list[str]) -> Working:
    work = Working()
    work.step(
        "Что сравнивается", "Исключённые вручную результаты не учтены; выбросы отброшены в каждой группе отдельно."
    )
    for number, (name, block) in enumerate(zip(names, pairing.blocks, strict=True), 1):
        outliers = "; ".join(show(block.columns[pairing.column][position]) for position in block.summary.excluded)
        work.say(
            f"Группа {number} — {wording.literal(name)}. " + (f"Выбросы: {outliers}." if outliers else "Выбросов нет.")
        )
    pairing.calculate(work)
    return work
