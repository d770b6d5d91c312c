"""A block and its determinations in words, and what is still missing."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from ..gost.catalogue import CATALOGUE, ENVELOPES, describe, unpack
from ..gost.fitting import degrees
from ..gost.methods import METHODS
from ..gost.numbers import show
from ..gost.statistics.criteria import MIN_COUNT
from .blocks import Block, Member
from .models import Treatment

ENVELOPE = {envelope.key: envelope for envelope in ENVELOPES}
PROCEDURES = {kind: str(label).lower() for kind, label in Treatment.Procedure.choices}
_NUMERALS = ("одно", "два", "три", "четыре", "пять", "шесть")
_TESTS = {
    "direct_shear": "на срез",
    "ring_shear": "на кольцевой срез",
    "triaxial": "на трёхосное сжатие",
    "rock_triaxial": "на трёхосное сжатие",
    "frozen_adfreeze_shear": "на срез по поверхности смерзания",
}


def literal(text: object) -> str:
    """A user's text, safe from being read as a subscript inside one of our sentences."""
    return str(text).replace("_{", "_\N{WORD JOINER}{")


def method_of(block: Block) -> str:
    return unpack(block.conditions)["method"]


def caption(conditions: str) -> str:
    unpacked = unpack(conditions)
    return ": ".join(filter(None, [METHODS[unpacked["method"]].title, describe(unpacked)]))


def title(block: Block) -> str:
    return CATALOGUE[block.code].title if block.kind == "values" else ENVELOPE[block.code].title


def short(block: Block, others: Iterable[Block]) -> str:
    """A strength line's name in the index: only the conditions that tell it from others of its method."""
    envelope, own = ENVELOPE[block.code], unpack(block.conditions)
    rivals = [unpack(item.conditions) for item in others if (item.code, method_of(item)) == (block.code, own["method"])]
    telling = {key: value for key, value in own.items() if any(rival.get(key) != value for rival in rivals)}
    name = f"{CATALOGUE[envelope.phi].symbol}, {CATALOGUE[envelope.c].symbol}: {METHODS[own['method']].title.lower()}"
    return ", ".join(filter(None, [name, describe(telling).partition(", эффективные")[0]]))


def procedure(block: Block) -> str:
    return str(Treatment.Law(block.law).label if block.kind == "values" else Treatment.Procedure(block.kind).label)


def finer(step: str) -> str:
    """S is shown with one more digit than the values."""
    return f"{Decimal(step) / 10:f}"


def stress_step(block: Block) -> str:
    return "0.01" if method_of(block) == "rock_triaxial" else "0.001"


def stress_symbols(block: Block) -> tuple[str, str]:
    prime = "′" if method_of(block) == "triaxial" else ""
    return (
        (f"σ{prime}_{{3}}", f"σ{prime}_{{1}}") if block.principal else ("σ", CATALOGUE[ENVELOPE[block.code].tau].symbol)
    )


def member_text(block: Block, member: Member) -> str:
    if block.kind == "values":
        return show(member.numbers[0], CATALOGUE[block.code].step)
    (first, second), step = member.numbers, stress_step(block)
    if block.kind == "pooled":
        x, y = stress_symbols(block)
        return f"{x} = {show(first, step)}; {y} = {show(second, step)}"
    return f"φ = {show(degrees(first), '1')}°; c = {show(second, CATALOGUE[ENVELOPE[block.code].c].step)}"


def shortfall(block: Block) -> str:
    """«нужны ещё два испытания на срез», or nothing if there are enough."""
    count = MIN_COUNT - int(block.summary.values["n"])
    if count <= 0:
        return "нужны определения при других напряжениях или с других глубин" * block.summary.has("no_line")
    form = 0 if count == 1 else 1 if count < 5 else 2
    ending, numeral = ("е", "я", "й")[form], _NUMERALS[count - 1]
    needed = f"{'нужны' if form == 1 else 'нужно'} ещё {numeral}"
    if block.kind == "values":
        return f"{needed} определени{ending}"
    if block.kind == "pooled":
        return f"{needed} определени{ending} {stress_symbols(block)[1]}"
    return f"{needed} испытани{ending} {_TESTS.get(method_of(block), '')}".rstrip()


def missing(blocks: Iterable[Block]) -> list[dict[str, str]]:
    """A line for each set of conditions and each shortfall in it."""
    found: dict[tuple[str, str], list[Block]] = defaultdict(list)
    for block in blocks:
        if words := shortfall(block):
            found[block.conditions, words].append(block)
    return [
        {"caption": caption(conditions), "words": words, "subjects": ", ".join(map(_subject, own)), "at": own[0].slug}
        for (conditions, words), own in found.items()
    ]


def _subject(block: Block) -> str:
    if block.kind == "values":
        return CATALOGUE[block.code].symbol or CATALOGUE[block.code].label
    envelope = ENVELOPE[block.code]
    return f"{CATALOGUE[envelope.phi].symbol} и {CATALOGUE[envelope.c].symbol} {procedure(block).lower()}"
