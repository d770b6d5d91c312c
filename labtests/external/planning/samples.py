"""A file's samples against the site's own, and the laboratory numbers of new ones."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from projects.keys import fold, tidy
from projects.models import Sample

from .. import mapping
from ..dictionary import SAMPLE_KEY
from ..kinds import Cells
from ..parser import place
from ..reading import Content, Key, Row
from . import blanks
from .boreholes import check_bottom
from .strata import element_among
from .work import Work, assign, differing, labels

KIND = "Пробы"
LONGEST_NUMBER = 60
_IN_RECORD = {*mapping.OF_SAMPLE, "SAMP_LABN", "SAMP_ELEM", "SAMP_HAND"}
_FIELDS = mapping.OF_SAMPLE | {"SAMP_LABN": "number"}


class Samples:
    def __init__(self, work: Work, content: Content, stored: dict[int, Sample], approved: set[int]) -> None:
        self.work, self.content, self.stored, self.approved = work, content, stored, approved
        self.found: dict[Key, Sample] = {}
        self._numbered = {sample.key: sample for sample in stored.values()}
        self._claimed: dict[int, int] = {}  # the line that speaks of a sample, by the object's identity
        self._kept: set[int] = set()
        self._held = {name: work.log_of(borehole).samples for name, borehole in work.boreholes.items()}
        self._logged: dict[Key, dict[str, Sample]] = defaultdict(dict)  # by the key without SAMP_ID, then by that
        for name, held in self._held.items():
            for pk, cells in held.items():
                if sample := stored.get(int(pk)):
                    *key, identifier = (cells.get(heading, "") for heading in SAMPLE_KEY[1:])
                    self._logged[name, *key][identifier] = sample
        self._alike = Counter(key[:-1] for key in content.samples)
        self._identifiers = Counter(key[-1] for key in content.samples)
        self._divided = {name for name, strata in work.strata.items() if any(item.element for item in strata)}

    def plan(self) -> dict[Key, Sample]:
        rows = {key: row for key, row in self.content.samples.items() if key[0] in self.work.boreholes}
        # Known samples are claimed first, so that no new one takes a number for its own.
        known = {key: sample for key, row in rows.items() if (sample := self._known(key, row))}
        for key, sample in known.items():
            self._claimed.setdefault(id(sample), rows[key].line)
        for key, row in rows.items():
            if sample := known.get(key) or self._by_number(key, row):
                if (first := self._claimed.setdefault(id(sample), row.line)) == row.line:
                    self._plan(key, row, sample)
                else:
                    self.work.error("SAMP", row.line, "SAMP_ID", f"Проба {sample} уже была в строке {first}.")
        self._plan_others()
        return self.found

    def _known(self, key: Key, row: Row) -> Sample | None:
        """One that an earlier file brought. Its SAMP_ID may have been filled in or left out since."""
        alike = {} if "SAMP_LABN" in row.cells else self._logged.get(key[:-1], {})
        if key[-1] not in alike and len(alike) == self._alike[key[:-1]] == 1 and "" in (key[-1], *alike):
            return next(iter(alike.values()))
        return alike.get(key[-1])

    def _by_number(self, key: Key, row: Row) -> Sample | None:
        """Under the first of its possible numbers that is free, or is that of a sample in the same borehole."""
        borehole = self.work.boreholes[key[0]]
        name, top, reference, kind, _ = key
        spelled = f"{name}/{top}/{kind}{reference}".rstrip("/")
        given = row.cells.get("SAMP_LABN")
        for number in map(tidy, [given] if given else self._numbers(key, spelled)):
            if given or 0 < len(number) <= LONGEST_NUMBER:
                if (twin := self._numbered.get(folded := fold(number))) is None:
                    sample = blanks.new(Sample, site_id=self.work.site.pk, number=number, element_by_hand=False)
                    return self._numbered.setdefault(folded, sample)
                if twin.borehole_id == borehole.pk and not twin.in_situ and (given or self._is_free(twin, key)):
                    return twin
        message = f"Лабораторный номер «{(given or spelled)[:60]}» на этом объекте занят другой пробой."
        self.work.error("SAMP", row.line, "SAMP_LABN" if given else "SAMP_ID", message)
        return None

    def _numbers(self, key: Key, spelled: str) -> Iterator[str]:
        if key[-1] and self._identifiers[key[-1]] == 1:
            yield key[-1]
        yield spelled
        digest = hashlib.sha256("\n".join(key).encode()).hexdigest()[:6]
        yield f"{spelled[-50:]}~{digest}"

    def _is_free(self, sample: Sample, key: Key) -> bool:
        """A sample entered here may share its number with the file's by chance, unless the depth agrees too."""
        logged = str(sample.pk) in self._held[key[0]]
        return id(sample) not in self._claimed and (logged or sample.depth_m == Decimal(key[1]))

    def _values(self, key: Key, row: Row, sample: Sample) -> dict[str, Any]:
        cells = row.cells
        values = mapping.values_of(cells | {"SAMP_TOP": key[1]}, mapping.OF_SAMPLE)
        if "SAMP_BASE" in cells and values["depth_to_m"] <= values["depth_m"]:
            if values["depth_to_m"] < values["depth_m"]:
                message = f"Низ пробы ({cells['SAMP_BASE']} м) выше её верха ({key[1]} м); взят только верх."
                self.work.warn(place("SAMP", row.line, "SAMP_BASE"), message)
            values["depth_to_m"] = None
        if "SAMP_LABN" not in cells and not sample.structure and key[3].upper() in mapping.STRUCTURES:
            values.setdefault("structure", mapping.STRUCTURES[key[3].upper()])
        # An element or a name that an engineer has given here is never replaced.
        if sample.soil_name:
            values = {name: value for name, value in values.items() if not name.startswith("soil_name")}
        if cells.get("SAMP_HAND") == "Y" and self._awaits_element(sample):
            name, values["element_by_hand"] = cells.get("SAMP_ELEM"), True
            values["element"] = self.work.element(name, ("SAMP", row.line), "SAMP_ELEM") if name else None
        return values

    def _awaits_element(self, sample: Sample) -> bool:
        edited = self.work.edits.of(sample) & {"element", "element_by_hand"}
        return sample.element_id is None and not sample.element_by_hand and not edited

    def _plan(self, key: Key, row: Row, sample: Sample) -> None:
        work, borehole = self.work, self.work.boreholes[key[0]]
        self.found[key] = sample
        values = self._values(key, row, sample)
        if sample.pk:
            if sample.borehole_id != borehole.pk and "borehole" in work.edits.of(sample):
                self._keep(row, sample, f"она вручную перенесена в выработку «{sample.borehole}»")
                return
            values = work.spare(sample, values, place("SAMP", row.line)) | {"borehole": borehole}
            if sample.pk in self.approved and (changed := differing(sample, values)):
                self._keep(row, sample, f"есть утверждённые испытания; в файле иначе: {labels(sample, changed)}")
                return
        changes = assign(sample, values)
        sample.borehole = borehole  # with the depth that it will have
        if not sample.element_by_hand and (key[0] in self._divided or sample.element_id):
            moved = assign(sample, {"element": element_among(sample, work.strata[key[0]])})
            changes = "; ".join(filter(None, (changes, moved)))
        if changes or sample.pk is None:
            work.check(sample, ("SAMP", row.line), _FIELDS)
        else:
            self._check_bottom(key[0], sample)
        work.settle(KIND, sample, changes, also=self._log(key, row.cells, sample))

    def _keep(self, row: Row, sample: Sample, reason: str) -> None:
        self._kept.add(sample.pk)
        self.work.note(KIND, str(sample), "kept", reason, sample)
        self.work.warn(place("SAMP", row.line), f"Проба {sample} не изменена: {reason}.")

    def _log(self, key: Key, cells: Cells, sample: Sample) -> bool:
        """Keep what the record has no field for, and say whether that is new."""
        others = {heading: text for heading, text in zip(SAMPLE_KEY[1:], key[1:], strict=True) if text}
        others |= {heading: text for heading, text in cells.items() if heading not in _IN_RECORD}
        if "T" in cells.get("SAMP_DTIM", ""):
            others["SAMP_DTIM"] = cells["SAMP_DTIM"]
        if "SAMP_BASE" in cells and Decimal(cells["SAMP_BASE"]) <= Decimal(key[1]):
            others["SAMP_BASE"] = cells["SAMP_BASE"]
        held: Cells | None = self._held[key[0]].get(str(sample.pk))
        if held is None and "SAMP_LABN" in cells:
            identifier = re.sub(r"~\d+$", "", key[-1])  # without what the export adds to keep it unique
            if mapping.usual_key(sample) in (others, others | {"SAMP_ID": identifier}):
                return False
        if (merged := (held or {}) | others) != held:
            self.work.new_samples[key[0]].append((sample, merged))
        return merged != held

    def _plan_others(self) -> None:
        """Samples of these boreholes that the file lacks or may not change stay, and follow the new strata."""
        names = {borehole.pk: name for name, borehole in self.work.boreholes.items()}
        absent = []
        for sample in self.stored.values():
            named = id(sample) in self._claimed
            if (named and sample.pk not in self._kept) or (name := names.get(sample.borehole_id)) is None:
                continue
            self._check_bottom(name, sample)
            if not named and str(sample.pk) in self._held[name]:
                absent.append(sample.number)
            if not sample.element_by_hand and (
                moved := assign(sample, {"element": element_among(sample, self.work.strata[name])})
            ):
                self.work.settle(KIND, sample, moved)
        if absent and self.content.samples:
            listed = ", ".join(absent[:20]) + " и другие" * (len(absent) > 20)
            self.work.warn("группа SAMP", f"Пробы из прежних файлов, которых нет в этом, остаются: {listed}.")

    def _check_bottom(self, name: str, sample: Sample) -> None:
        check_bottom(self.work, self.content, name, sample.depth_to_m or sample.depth_m, sample.title)
