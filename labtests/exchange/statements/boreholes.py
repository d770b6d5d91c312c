"""What a file changes in a site's boreholes and their strata."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from projects import strata
from projects.intake import BatchError, Places, check_fields
from projects.models import Borehole, Stratum
from projects.parsing import parse_depth, show_metres

from ..edits import Edits
from ..format import Item, Plan, Remark
from ..signed import signed
from .entry import Entry
from .senses import OF_HOLE, Sense
from .statement import Statement

HOLES, STRATA = "Выработки", "Колонки выработок"
ROUNDED_THICKNESS_M = Decimal("0.051")
_COLUMN_OF = {"top_m": "top", "bottom_m": "bottom"}


class Boreholes:
    def __init__(self, places: Places, edits: Edits, plan: Plan[Any]) -> None:
        self.places, self.edits, self.plan = places, edits, plan
        self._changed: list[Borehole] = []
        self._strata: dict[str, tuple[Borehole, list[Stratum]]] = {}

    def compare(self, statement: Statement) -> None:
        telling = [entry for entry in statement.samples if not OF_HOLE.keys().isdisjoint(entry.cells)]
        described = self._by_hole([*statement.boreholes, *statement.strata, *telling])
        changed = [(hole, entries) for hole, entries in described if self._describe(hole, entries)]
        stored = defaultdict(list)
        if statement.strata:
            for stratum in Stratum.objects.filter(borehole__site=self.places.site).select_related("element"):
                stored[stratum.borehole_id].append(stratum)
        for hole, entries in self._by_hole(statement.strata):
            self._layer(hole, entries, stored[hole.pk])
        for hole, entries in changed:
            self._check(hole, entries)

    def _by_hole(self, entries: Iterable[Entry]) -> list[tuple[Borehole, list[Entry]]]:
        found: dict[int, tuple[Borehole, list[Entry]]] = {}
        for entry in entries:
            try:
                if name := entry.cells.get("borehole"):
                    hole = self.places.borehole(name)
                    found.setdefault(id(hole), (hole, []))[1].append(entry)
                elif "borehole" not in entry.bad:
                    raise ValueError("не заполнено")
            except ValueError as error:
                self.plan.errors.append(Remark(entry.where("borehole"), str(error)))
        return list(found.values())

    def _describe(self, hole: Borehole, entries: list[Entry]) -> bool:
        """Put the file's values on it. They may be repeated in each of its rows, but must agree."""
        values: dict[str, Any] = {}
        for name in OF_HOLE:
            given = [entry for entry in entries if name in entry.cells]
            for entry in given:
                value = (date.fromisoformat if name.endswith("_on") else Decimal)(entry.cells[name])
                if values.setdefault(name, value) != value:
                    message = f"У выработки {hole} другое значение: {given[0].where(name)}."
                    self.plan.errors.append(Remark(entry.where(name), message))
        if hole.pk is not None:
            difference = self.edits.compare(hole, values)
            values = {name: values[name] for name in difference.changed}
            self.plan.warnings += [
                Remark(entries[0].where(key), f"{hole}: {text}.") for key, text in difference.kept.items()
            ]
            detail = "; ".join([*difference.changed.values(), *difference.kept.values()])
            effect = "changed" if values else "kept" if detail else "unchanged"
            self.plan.items.append(Item(HOLES, str(hole), effect, detail, hole))  # type: ignore[arg-type]
            self._changed += [hole] if values else []
        for name, value in values.items():
            setattr(hole, name, value)
        return bool(values)

    def _check(self, hole: Borehole, entries: list[Entry]) -> None:
        for check in (check_fields, Borehole.clean):
            try:
                check(hole)
            except ValidationError as error:
                for name, messages in error.message_dict.items():
                    # The stored strata are no obstacle to a new depth if the file replaces them.
                    if check is check_fields or name != "depth_m" or hole.identity() not in self._strata:
                        entry = next((entry for entry in entries if name in entry.cells), entries[0])
                        self.plan.errors.append(Remark(entry.where(name), " ".join(messages)))

    def _layer(self, hole: Borehole, entries: list[Entry], stored: list[Stratum]) -> None:
        if other := next((entry for entry in entries if entry.table is not entries[0].table), None):
            message = f"Слои выработки {hole} уже были в другой таблице: {entries[0].where()}."
            self.plan.errors.append(Remark(other.where(), message))
        if other or any(entry.bad for entry in entries):
            return
        by_row, known = {entry.row: entry for entry in entries}, len(self.places.new)
        try:
            found = strata.read(hole, self._rows(entries), self.places)
        except BatchError as refusal:
            for error in refusal.errors:
                where = by_row[error.row].where(_COLUMN_OF.get(error.column, error.column))
                self.plan.errors.append(Remark(where, error.message))
            return
        except ValidationError as error:
            self.plan.errors.append(Remark(entries[0].where(), " ".join(error.messages)))
            return
        _keep_unsaid(found, stored, entries[0])
        item = Item(STRATA, str(hole), "changed" if stored else "created", f"слоёв: {len(found)}")
        item.record = hole if hole.pk is None else None
        if list(map(_values, found)) == list(map(_values, stored)):
            item.effect = "unchanged"
        elif stored and (obstacle := self._obstacle(hole, found)):
            item.effect, item.detail = "kept", obstacle
            self.plan.warnings.append(Remark(entries[0].where(), f"{hole}: {item.detail}."))
            self.places.forget(known)
        else:
            item.detail += f", а было {len(stored)}" * bool(stored)
            self._strata[hole.identity()] = hole, found
        self.plan.items.append(item)

    def _obstacle(self, hole: Borehole, found: list[Stratum]) -> str:
        """Why its stored strata must stay."""
        if self.edits.has_strata_by_hand(hole):
            return "слои введены или исправлены вручную; чтобы взять их из файла, удалите их"
        following = hole.samples.filter(element_by_hand=False, element__isnull=False, series__in=signed())
        for sample in following.select_related("element").order_by("pk"):
            stratum = sample.stratum_among(found)
            if stratum is None or stratum.element != sample.element:
                return (
                    f"проба {sample} с утверждёнными испытаниями сменила бы ИГЭ; исправьте слои на странице выработки"
                )
        return ""

    def _rows(self, entries: list[Entry]) -> dict[int, list[str]]:
        """As the grid of strata takes them. A blank top is the bottom of the row above."""
        rows, above = {}, "0"
        for entry in entries:
            top, bottom, thickness = (entry.cells.get(name, "") for name in ("top", "bottom", "thickness"))
            with suppress(ValueError):  # the grid's own reader names a bad depth
                if top and not bottom and (ends := parse_depth(top))[1] is not None:
                    top, bottom = map(str, ends)
                start = parse_depth(top or above)[0]
                if thickness and (size := self._thickness(entry)) is not None:
                    bottom = bottom or str(start + size)
                    if abs((between := parse_depth(bottom)[0] - start) - size) > ROUNDED_THICKNESS_M:
                        message = f"Между кровлей и подошвой {show_metres(between)} м."
                        self.plan.errors.append(Remark(entry.where("thickness"), message))
            rows[entry.row] = [top, bottom, entry.cells.get("element", ""), entry.cells.get("description", "")]
            above = bottom
        return rows

    def _thickness(self, entry: Entry) -> Decimal | None:
        with suppress(ValueError):
            size, second = parse_depth(entry.cells["thickness"])
            if second is None:
                return size
        self.plan.errors.append(Remark(entry.where("thickness"), "нужно одно число: мощность слоя в метрах"))
        return None

    def write(self) -> None:
        """Creates the new places too."""
        new = {id(place) for place in self.places.new}
        self.places.write()
        for hole in self._changed:
            hole.save()
        Stratum.objects.create_all(row for hole, rows in self._strata.values() if id(hole) in new for row in rows)
        for hole, rows in self._strata.values():
            if id(hole) not in new:
                strata.write(hole, rows)


def _values(stratum: Stratum) -> tuple[object, ...]:
    return stratum.top_m, stratum.bottom_m, stratum.element and stratum.element.identity(), stratum.description


def _keep_unsaid(found: list[Stratum], stored: list[Stratum], entry: Entry) -> None:
    """A column that the file does not have is not erased from strata that stay where they were."""
    unsaid = [name for name in ("element", "description") if Sense(name) not in entry.table.known]
    before = {(stratum.top_m, stratum.bottom_m): stratum for stratum in stored}
    for stratum in found:
        for name in unsaid if (old := before.get((stratum.top_m, stratum.bottom_m))) else ():
            setattr(stratum, name, getattr(old, name))
