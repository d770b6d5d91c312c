"""A site as an AGS4 file."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.models import Borehole, Laboratory, Sample, Site, Stratum

from ..models import COUNTED, Series
from . import latin, mapping, own, writer
from .dictionary import SAMPLE_KEY, SPECIMEN_KEY
from .kinds import KINDS, Cells, Test
from .models import ExternalResult, FieldLog, Legend

_ABOUT_TEXT = (
    "Text is transliterated into ASCII and line breaks become spaces. "
    "The exact text of a row's altered cells is in its last heading, which ends in _ORIG"
)


def ags_file(user: User, site: Site) -> bytes:
    site = find(user, Site, site.pk)
    require(user, Right.VIEW_RECORDS)
    laboratory = Laboratory.objects.filter(pk=1).values_list("name", flat=True).first() or ""
    client = site.client.name if site.client else ""
    transfer = {
        **{"TRAN_ISNO": "1", "TRAN_DATE": f"{timezone.localdate()}", "TRAN_PROD": laboratory or "GruntWeb"},
        **{"TRAN_STAT": "Draft", "TRAN_AGS": writer.EDITION, "TRAN_RECV": client or "Not stated"},
        **{"TRAN_DLIM": "|", "TRAN_RCON": "+", "TRAN_REM": _ABOUT_TEXT},
    }
    project = {"PROJ_ID": site.code, "PROJ_NAME": site.name, "PROJ_LOC": site.address, "PROJ_CLNT": client}
    project["PROJ_MEMO"] = "Synthetic data: not the results of real tests" if site.is_synthetic else ""
    return writer.write({"PROJ": [project]} | _Rows(site, laboratory).groups, transfer, Legend.of(site.pk))


def _unique(text: str, taken: set[str]) -> str:
    """Two names may have one transliteration."""
    name = stem = latin.readable(text)
    count = 1
    while name in taken:
        count += 1
        name = f"{stem}~{count}"
    taken.add(name)
    return name


class _Rows:
    def __init__(self, site: Site, laboratory: str) -> None:
        self.site, self.laboratory = site, laboratory
        self.groups: dict[str, list[Cells]] = defaultdict(list)
        self._logs = {log.borehole_id: log for log in FieldLog.objects.filter(borehole__site=site)}
        self._locations: dict[int, str] = {}
        self._keys: dict[int, Cells] = {}
        for number, element in enumerate(site.elements.order_by("sort_key"), start=1):
            cells = {"PROJ_ID": site.code, "ELEM_ID": str(number), "ELEM_NAME": element.name}
            self.groups["ELEM"].append(cells | {"ELEM_DESC": element.description})
        self._boreholes()
        self._strata()
        self._samples()
        for sample_id, group, test in self._tests():
            self._test(sample_id, group, test)

    def _boreholes(self) -> None:
        taken: set[str] = set()
        for borehole in self.site.boreholes.order_by("sort_key"):
            name = self._locations[borehole.pk] = _unique(borehole.name, taken)
            cells = self._logs[borehole.pk].location if borehole.pk in self._logs else {}
            kind = cells.get("LOCA_TYPE", "")
            if not kind or mapping.is_pit(kind) != (borehole.kind == Borehole.Kind.PIT):
                kind = mapping.usual_type(borehole)
            naming = {"LOCA_ID": name, "LOCA_NAME": borehole.name, "LOCA_TYPE": kind}
            self.groups["LOCA"].append(cells | naming | mapping.cells_of(borehole, mapping.OF_BOREHOLE))

    def _strata(self) -> None:
        strata = Stratum.objects.filter(borehole__site=self.site).select_related("element")
        for stratum in strata.order_by("borehole__sort_key", "top_m"):
            log = self._logs.get(stratum.borehole_id)
            cells = log.strata.get(mapping.stratum_key(stratum.top_m, stratum.bottom_m), {}) if log else {}
            cells = cells | mapping.cells_of(stratum, mapping.OF_STRATUM)
            cells["GEOL_ELEM"] = stratum.element.name if stratum.element else ""
            self.groups["GEOL"].append(cells | {"LOCA_ID": self._locations[stratum.borehole_id]})

    def _samples(self) -> None:
        identifiers: set[str] = set()
        keys: set[tuple[str, ...]] = set()
        samples = self.site.samples.filter(in_situ=False).select_related("element")
        for sample in samples.order_by("borehole__sort_key", "depth_m", "sort_key").iterator():
            cells = self._sample(sample)
            key = tuple(latin.readable(cells.get(name, "")) for name in SAMPLE_KEY)
            if key[-1] or key in keys:
                identifier = _unique(key[-1] or sample.number, identifiers)
                cells["SAMP_ID"] = cells["SAMP_ID"] if identifier == key[-1] else identifier
            keys.add(key)
            self._keys[sample.pk] = {name: cells.get(name, "") for name in SAMPLE_KEY}
            self.groups["SAMP"].append(cells)

    def _sample(self, sample: Sample) -> Cells:
        log = self._logs.get(sample.borehole_id)
        held = (log.samples.get(str(sample.pk)) if log else None) or mapping.usual_key(sample)
        cells = held | mapping.cells_of(sample, mapping.OF_SAMPLE)
        if sample.depth_to_m is None and cells["SAMP_TOP"] != held["SAMP_TOP"]:
            cells.pop("SAMP_BASE", None)  # the file's base went with another top
        moment = held.get("SAMP_DTIM", "")
        cells["SAMP_DTIM"] = moment if moment[:10] == str(sample.sampled_on) else str(sample.sampled_on or "")
        cells["SAMP_ELEM"] = sample.element.name if sample.element else ""
        cells["SAMP_HAND"] = "Y" if sample.element_by_hand else ""
        return cells | {"LOCA_ID": self._locations[sample.borehole_id], "SAMP_LABN": sample.number}

    def _tests(self) -> Iterator[tuple[int, str, Test]]:
        for result in ExternalResult.objects.filter(sample__site=self.site).order_by("pk").iterator():
            yield from ((result.sample_id, result.kind, test) for test in result.tests)
        counted = Series.objects.filter(sample__site=self.site, status__in=COUNTED, method__in=own.CONVERTERS)
        for series in counted.select_related("calculation").prefetch_related("specimens").order_by("pk").iterator(500):
            if (calculation := series.current) and calculation.result:
                for group, test in own.tests_of(series, calculation.result, self.laboratory):
                    yield series.sample_id, group, test

    def _test(self, sample_id: int, group: str, test: Test) -> None:
        if key := self._keys.get(sample_id):
            self.groups[group].append(key | test["cells"])
            key = key | {name: test["cells"].get(name, "") for name in SPECIMEN_KEY}
            for row in test["rows"]:
                self.groups[KINDS[group].child].append(key | row)
