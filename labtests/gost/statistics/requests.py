"""The inputs of `gruntweb stats`."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import StrictBool, StrictInt, ValidationError

from ..catalogue import Group
from ..fields import Input, Inputs
from ..fitting import count_levels, strength_line
from ..journal import InputError
from ..numbers import exceeds
from .comparison import compare
from .monoliths import by_monolith
from .regression import Span
from .rules import Edition, Rules, with_usual
from .shear import pooled
from .single import log_normal, lognormal_obstacle, one_property
from .spread import screen
from .summary import Summary
from .trend import with_depth
from .working import Working

_Number = Annotated[float, Input(label="Значение", low=-1e12, high=1e12)]
_Stress = Annotated[float, Input(label="Напряжение", unit="МПа", low=0, high=10_000)]
_Depth = Annotated[float, Input(label="Глубина", unit="м", low=0, high=10_000)]


class _Request(Inputs):
    kind: str
    outlier_table: Edition = "amended"
    confidences: list[_Number] = []
    working: StrictBool = False

    @property
    def rules(self) -> Rules:
        try:
            return Rules(outlier_table=self.outlier_table, confidences=with_usual(self.confidences))
        except ValueError as error:
            raise InputError.at("confidences", str(error)) from None

    def summarise(self, work: Working | None) -> Summary:
        raise NotImplementedError


class _Listed(_Request):
    """A request with one list, of which `exclude` names the positions that are left out by hand."""

    exclude: list[StrictInt] = []

    def positions(self, count: int, work: Working | None) -> list[int]:
        if any(not 0 <= position < count for position in self.exclude):
            raise InputError.at("exclude", f"позиции считаются от 0, а определений всего {count}")
        kept = sorted(set(range(count)) - set(self.exclude))
        if work:
            work.names = [f"№ {position + 1}" for position in kept]
        return kept


def _renumbered(summary: Summary, kept: list[int]) -> Summary:
    summary.excluded = [kept[position] for position in summary.excluded]
    return summary


def _rising(span: Span | None, where: str) -> Span | None:
    if span and span[0] >= span[1]:
        raise InputError.at(where, "конец диапазона должен быть больше его начала")
    return span


class _Values(_Listed):
    group: Group
    values: list[_Number]
    law: Literal["normal", "lognormal"] = "normal"

    def summarise(self, work: Working | None) -> Summary:
        kept = self.positions(len(self.values), work)
        values = [self.values[position] for position in kept]
        if self.law == "normal":
            return _renumbered(one_property(values, self.group, rules=self.rules, work=work), kept)
        if obstacle := lognormal_obstacle(values):
            raise InputError.at("values", obstacle)
        return _renumbered(log_normal(values, self.group, rules=self.rules, work=work), kept)


class _Trend(_Listed):
    group: Group
    pairs: list[tuple[_Depth, _Number]]
    depth_range_m: tuple[_Depth, _Depth] | None = None

    def summarise(self, work: Working | None) -> Summary:
        kept, span = self.positions(len(self.pairs), work), _rising(self.depth_range_m, "depth_range_m")
        pairs = [self.pairs[position] for position in kept]
        return _renumbered(with_depth(pairs, self.group, span=span, rules=self.rules, work=work), kept)


def _check_principal(pairs: list[tuple[float, float]], where: str) -> None:
    for position, (minor, major) in enumerate(pairs):
        if major <= minor:
            raise InputError.at(f"{where}.{position}", "пара — это σ3 и σ1, и σ1 должно быть больше σ3")


class _Monoliths(_Listed):
    sets: list[list[tuple[_Stress, _Stress]]]

    def summarise(self, work: Working | None) -> Summary:
        kept, principal = self.positions(len(self.sets), work), self.kind.startswith("triaxial")
        for position in kept:
            pairs, where = self.sets[position], f"sets.{position}"
            if count_levels(sigma for sigma, _ in pairs) < 3:
                need = "испытания при трёх разных боковых" if principal else "срезы при трёх разных нормальных"
                raise InputError.at(where, f"нужны {need} напряжениях")
            if principal:
                _check_principal(pairs, where)
                if exceeds(1, strength_line(pairs).tan_phi):
                    raise InputError.at(where, "девиатор убывает с ростом σ3: φ и c не определены")
        sets = [self.sets[position] for position in kept]
        return _renumbered(by_monolith(sets, principal=principal, rules=self.rules, work=work), kept)


class _Pooled(_Listed):
    pairs: list[tuple[_Stress, _Stress]]
    sigma_range_mpa: tuple[_Stress, _Stress] | None = None

    def summarise(self, work: Working | None) -> Summary:
        kept, span = self.positions(len(self.pairs), work), _rising(self.sigma_range_mpa, "sigma_range_mpa")
        if principal := self.kind.startswith("triaxial"):
            _check_principal(self.pairs, "pairs")
        pairs = [self.pairs[position] for position in kept]
        return _renumbered(pooled(pairs, principal=principal, span=span, rules=self.rules, work=work), kept)


class _Comparison(_Request):
    first: list[_Number]
    second: list[_Number]

    def summarise(self, work: Working | None) -> Summary:
        """`excluded` counts through the first list and on through the second."""
        groups, excluded = [], []
        for start, values in ((0, self.first), (len(self.first), self.second)):
            screened = screen({"X": values}, self.rules, work)
            groups.append([values[position] for position in screened.kept])
            excluded += [start + position for position in screened.dropped]
        return compare(groups[0], groups[1], work=work).model_copy(update={"excluded": excluded})


_KINDS: dict[str, type[_Request]] = {
    "values": _Values,
    "shear_by_monolith": _Monoliths,
    "shear_pooled": _Pooled,
    "triaxial_by_monolith": _Monoliths,
    "triaxial_pooled": _Pooled,
    "trend": _Trend,
    "compare": _Comparison,
}


def _read(request: object) -> _Request:
    kind = request.get("kind") if isinstance(request, dict) else None
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError.at("kind", f"допустимо одно из: {', '.join(_KINDS)}")
    try:
        return _KINDS[kind].model_validate(request)
    except ValidationError as error:
        raise InputError.of(error) from None


def summarise(request: object) -> Summary:
    """Answer a request in the format of `gruntweb stats`. Raises InputError for impossible input."""
    return _read(request).summarise(None)


def answer(request: object) -> dict[str, Any]:
    """What the command prints: the summary, and the worked calculation if it is asked for."""
    read = _read(request)
    work = Working() if read.working else None
    printed = read.summarise(work).model_dump()
    return printed | {"working": [asdict(step) for step in work.steps]} if work else printed
