"""An element's statistics by characteristic: φ, tg φ and c are taken out of their strength lines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from projects.models import Element, Site

from ..elements import wording
from ..elements.blocks import Block
from ..elements.computing import stored_blocks
from ..elements.rows import FAILURE, PARAMETERS
from ..gost.catalogue import CATALOGUE, suffix, unpack
from ..gost.methods import METHODS
from ..gost.result import Finding
from ..gost.statistics.summary import level

Key = tuple[str, str]  # packed conditions, and a characteristic's code
Place = tuple[int, int | None, str, str]  # a value's series, specimen, code and conditions
_METHOD_ORDER = {name: position for position, name in enumerate(METHODS)}
_CODE_ORDER = {code: position for position, code in enumerate(CATALOGUE)}


@dataclass(frozen=True)
class Figures:
    """`values` has the keys of one property: n, normative, std, lower_85 and so on. Strength has no upper bounds."""

    conditions: str
    code: str
    procedure: str
    accepted: bool
    values: dict[str, float]
    findings: list[Finding]

    @property
    def key(self) -> Key:
        return self.conditions, self.code

    def design(self, side: str, confidence: float) -> float | None:
        wanted = CATALOGUE[self.code].safe_side in (side, "both")
        return self.values.get(side + level(confidence)) if wanted else None


@dataclass
class ElementFigures:
    element: Element
    figures: list[Figures] = field(default_factory=list)
    outliers: set[Place] = field(default_factory=set)


def of_site(site: Site, only: Element | None = None) -> list[ElementFigures]:
    elements = site.elements.select_related("statistics").order_by("sort_key")
    found = []
    for element in elements.filter(pk=only.pk) if only else elements:
        own = ElementFigures(element)
        for block in stored_blocks(element):
            own.figures += _figures(block)
            own.outliers.update(_outliers(block))
        found.append(own)
    return found


def _figures(block: Block) -> Iterator[Figures]:
    values, findings = block.summary.values, block.summary.findings
    if block.kind == "values":
        yield Figures(block.conditions, block.code, "", True, values, findings)
        return
    for name, code in PARAMETERS[block.code].items():
        own = {"n": values["n"]}
        for key, value in values.items():
            ending = key.removeprefix(name).lstrip("_")
            if key.startswith(name):
                own[f"lower_{ending}" if ending[:1].isdecimal() else ending or "normative"] = value
        yield Figures(block.conditions, code, block.kind, block.adopted, own, findings)


def _outliers(block: Block) -> Iterator[Place]:
    codes: Iterable[str] = [block.code]
    if block.kind != "values":
        codes = FAILURE[block.code] if block.kind == "pooled" else PARAMETERS[block.code].values()
    for position in block.summary.excluded:
        if position not in block.manual:
            yield from ((block.series[position], block.specimens[position], code, block.conditions) for code in codes)


def in_order(keys: Iterable[Key]) -> list[Key]:
    """By method, the usual conditions first, then as in the catalogue. What is not from tests comes last."""

    def place(key: Key) -> tuple[object, ...]:
        method = _METHOD_ORDER.get(unpack(key[0]).get("method", ""), len(METHODS))
        return method, suffix(key[0]).count("@"), _numbers(key[0]), key[0], _CODE_ORDER[key[1]]

    return sorted(keys, key=place)


def _numbers(conditions: str) -> list[tuple[str, float]]:
    """So that 2 MPa comes before 10 MPa."""
    numbers = ((name, value.partition("-")[0]) for name, value in unpack(conditions).items())
    return [(name, float(text)) for name, text in numbers if text.replace(".", "", 1).isdecimal()]


def caption(conditions: str) -> str:
    return wording.caption(conditions) if conditions else "Не по испытаниям объекта"
