"""Comparing a file with a site, and then writing the difference."""

from copy import copy
from typing import Any

from projects.intake import REQUIRED, Intake
from projects.keys import fold
from projects.models import Borehole, Element, Sample

from ..edits import Edits, importing
from ..format import Item, Plan, Remark, Target
from .boreholes import HOLES, Boreholes
from .entry import Entry
from .senses import Sense
from .series import Journals
from .statement import Statement

SAMPLES, ELEMENTS = "Пробы", "ИГЭ"


class Work:
    def __init__(self, target: Target, statement: Statement) -> None:
        self.plan = Plan(self)
        self.intake = Intake(target.user, target.site, (entry.cells.get("number", "") for entry in statement.samples))
        self.edits = Edits(target.site)
        self.boreholes = Boreholes(self.intake.places, self.edits, self.plan)
        self.journals = Journals(self.intake.stored.values(), self.plan)
        self._new: list[Sample] = []
        self._changed: list[Sample] = []
        self.boreholes.compare(statement)
        for done, entry in enumerate(statement.samples):
            if done % 500 == 0:
                target.progress(done, len(statement.samples))
            self._compare(entry)
        self.plan.items[:0] = [
            Item(HOLES if isinstance(place, Borehole) else ELEMENTS, str(place), "created", record=place)
            for place in self.intake.places.new
        ]

    def _compare(self, entry: Entry) -> None:
        cells = dict(entry.cells)
        if bottom := cells.get("depth_to"):
            cells["depth"] = f"{cells.get('depth', '')}-{bottom}"
        stored = self.intake.stored.get(fold(cells.get("number", "")))
        if stored and stored.in_situ:
            self.plan.errors.append(Remark(entry.where("number"), "Этот номер занят точкой полевого испытания."))
            return
        if stored:
            sample: Sample | None = self._update(entry, cells, stored)
        elif sample := self.intake.new(entry.row, cells):
            self._new.append(sample)
            self.plan.items.append(Item(SAMPLES, sample.number, "created", record=sample))
        for error in self.intake.errors:
            if error.column in REQUIRED and not any(Sense(error.column) in e.table.known for e in (entry, *entry.more)):
                self._lacks(entry, error.column)
            elif error.column not in entry.bad:
                self.plan.errors.append(Remark(entry.where(error.column), error.message))
        self.intake.errors.clear()
        # The values of a row are checked even if its sample is refused.
        self.journals.compare(entry, sample or Sample(depth_m=0))

    def _lacks(self, entry: Entry, column: str) -> None:
        if (remark := entry.table.missing(column)) not in self.plan.errors[-len(REQUIRED) :]:
            self.plan.errors.append(remark)

    def _update(self, entry: Entry, cells: dict[str, str], stored: Sample) -> Sample:
        """The sample as it will be."""
        places = self.intake.places
        known, notes = len(places.new), self._keep_element(cells, stored)
        values: dict[str, Any] = self.intake.read(entry.row, cells) or {}
        values.pop("number", None)
        if "depth" in values:
            values["depth_m"], values["depth_to_m"] = values.pop("depth")
        difference = self.edits.compare(stored, values, together=("depth_m", "depth_to_m"))
        changed, notes = difference.changed, notes | difference.kept
        if changed and self.journals.has_approved(stored):
            notes[""] = f"не изменено, так как по пробе есть утверждённые испытания ({'; '.join(changed.values())})"
            changed = {}
        places.forget(known, keep=[values[name] for name in changed])
        for name, text in notes.items():
            self.plan.warnings.append(Remark(entry.where(name.removesuffix("_m")), f"Проба {stored}: {text}."))
        sample = copy(stored) if changed else stored
        for name in changed:
            sample.set_element(values[name]) if name == "element" else setattr(sample, name, values[name])
        if changed and self.intake.check(entry.row, sample):
            self._changed.append(sample)
        item = Item(SAMPLES, stored.number, "unchanged", "; ".join([*changed.values(), *notes.values()]), sample)
        item.effect = "changed" if changed else "kept" if notes else "unchanged"
        self.plan.items.append(item)
        return sample

    def _keep_element(self, cells: dict[str, str], stored: Sample) -> dict[str, str]:
        """The division is the engineer's. The cell goes unread, or an element renamed since would be made again."""
        if not (stored.element or stored.element_by_hand or "element" in self.edits.of(stored)):
            return {}
        named = cells.pop("element", "")
        if not named or Element(name=named).identity() == (stored.element.key if stored.element else None):
            return {}
        now = f"отнесена к {stored.element}" if stored.element else "оставлена без ИГЭ"
        return {"element": f"в файле ИГЭ «{named[:60]}», а проба {now}; импорт этого не меняет"}

    def write(self, target: Target) -> None:
        with importing(target.user):
            self.boreholes.write()
            for sample in self._changed:
                sample.save()
            self.intake.write(self._new)
        self.journals.write(target)
