"""Which sample and which series a test belongs to. Each function raises ValueError with words for the user."""

from dataclasses import asdict
from itertools import count

from django.core.exceptions import ValidationError

from projects.keys import fold, tidy
from projects.models import Borehole, Sample, Site
from projects.parsing import parse_depth

from ... import journals
from ...models import Series, Status
from ..format import Remark
from ..models import Origin
from ..signed import signed
from .content import Content, Test

_CONDITIONS = ("state", "scheme", "mode")


def _id(text: str) -> int:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 18 else 0


class Places:
    """The site's samples, with those that the import will add."""

    def __init__(self, site: Site, content: Content) -> None:
        self.site, self.content, self.warnings = site, content, list[Remark]()
        self.series: Series | None = None
        self.sample: Sample | None = None
        self._samples: dict[str, Sample] = {}
        self._boreholes: dict[str, Borehole] = {}
        answers = content.choices.answers
        if answers.get("series"):
            self.series = Series.objects.filter(sample__site=site, pk=_id(answers["series"])).first()
            self.sample = self.series.sample if self.series else None
        elif answers.get("sample"):
            self.sample = site.samples.filter(pk=_id(answers["sample"])).first()
        if (answers.get("series") or answers.get("sample")) and self.sample is None:
            raise ValueError("журнала или пробы, с которых начат импорт, на этом объекте нет")

    def _named(self, name: str) -> Sample | None:
        return self._samples.get(fold(name)) or self.site.samples.filter(key=fold(name)).first()

    def sample_of(self, test: Test) -> Sample:
        sample = self._sample(test)
        if sample.in_situ != test.method.in_situ:
            raise ValueError(f"{sample.title}: полевые испытания ведут в точке выработки, а прочие — на пробе")
        if sample.is_unplaced:
            message = (
                f"ПРОБА НЕ ОПРЕДЕЛЕНА: журнал записан на временную пробу «{sample}» без выработки и глубины. "
                "Укажите номер пробы при импорте или исправьте её карточку до отправки на проверку."
            )
            self.warnings.append(Remark(test.where, message))
        return sample

    def _sample(self, test: Test) -> Sample:
        if test.number:
            if (sample := self._named(test.number)) and self.sample not in (None, sample) and self._is_alone:
                raise ValueError(f"указана проба {sample}, а импорт начат с пробы {self.sample}")
            if sample or (test.borehole and test.depth):
                return sample or self._new(test, test.number, test.borehole, test.depth)
            raise ValueError(f"пробы «{test.number[:60]}» на объекте нет: исправьте номер или сначала заведите пробу")
        found = self._matching(test.names) or self._matching(test.loose_names)
        if self.sample:
            if found and self.sample not in found:
                message = f"Имя похоже на номер пробы {found[0]}, а отсчёты записаны пробе {self.sample}."
                self.warnings.append(Remark(test.where, message))
            return self.sample
        if len(found) > 1:
            raise ValueError(f"по именам подходят пробы {', '.join(map(str, found))}: укажите номер пробы")
        if found:
            return found[0]
        if test.method.in_situ and test.borehole and test.depth:
            return self._point(test)
        if test.method.in_situ or not test.names:
            raise ValueError("не указано, к какой пробе или точке относится испытание")
        return self._new(test, _stand_in(test), Borehole.UNKNOWN, "0")

    @property
    def _is_alone(self) -> bool:
        return len(self.content.tests) == 1

    def _matching(self, names: list[str]) -> list[Sample]:
        found = {sample.number: sample for name in names if (sample := self._named(tidy(name)[-60:]))}
        return list(found.values())

    def _borehole(self, name: str) -> Borehole:
        new = Borehole(site=self.site, name=name, kind=Borehole.kind_of(name))
        if name == Borehole.UNKNOWN:
            new.note = "Сюда импорт кладёт пробы, для которых не известны выработка и глубина."
        return self._boreholes.setdefault(new.identity(), self.site.boreholes.filter(key=new.identity()).first() or new)

    def _new(self, test: Test, number: str, borehole: str, depth: str) -> Sample:
        sample = Sample(site=self.site, number=number, borehole=self._borehole(borehole), in_situ=test.method.in_situ)
        sample.depth_m, sample.depth_to_m = parse_depth(depth)
        try:
            sample.borehole.clean_fields()
            sample.full_clean(exclude=["borehole"])
        except ValidationError as error:
            raise ValueError(" ".join(error.messages)) from None
        return self._samples.setdefault(fold(number), sample)

    def _point(self, test: Test) -> Sample:
        points = self.site.samples.filter(in_situ=True, depth_m=parse_depth(test.depth)[0])
        known = points.filter(borehole__key=self._borehole(test.borehole).identity()).first()
        free = (number for index in count(1) if not self._named(number := f"ПИ-{index}"))
        return known or self._new(test, next(free), test.borehole, test.depth)

    def series_of(self, test: Test, sample: Sample, source: str) -> Series | None:
        """The one named, the one made from this file, or a draft that waits for readings."""
        if sample.pk is None:
            return None
        if self.series and self.series.sample_id == sample.pk:
            if self.series.method != test.method.name:
                raise ValueError(f"в файле «{test.method.title}», а импорт начат из журнала «{self.series}»")
            return self.series
        if test.method.describes_sample:
            named = sample.series.filter(pk=test.series or 0, method=test.method.name).exclude(status=Status.CANCELLED)
            state = test.params.get("state") or next(map(journals.state_of, named), "natural")
            return journals.descriptions(sample, test.method.name).get(state)
        rows = list(sample.series.filter(method=test.method.name).exclude(status=Status.CANCELLED).order_by("-pk"))
        if named_rows := [series for series in rows if series.pk == test.series]:
            return named_rows[0]
        rows = sorted((series for series in rows if _agrees(series, test)), key=lambda series: not series.editable)
        for series in rows:
            if series.source == source or (not test.part and self.is_last_import_of(series)):
                return series
        joins = test.load and len(test.specimens) == 1 and not test.part
        drafts = [series for series in rows if series.editable]
        waiting = [series for series in drafts if joins and series.source] or list(filter(_is_empty, drafts))
        if len(waiting) > 1:
            numbers = ", ".join(f"№ {series.pk}" for series in waiting)
            raise ValueError(f"у пробы {sample} несколько подходящих журналов ({numbers}): начните импорт из нужного")
        if rows and not waiting:
            message = f"У пробы {sample} уже есть журнал «{rows[0]}». Создаётся ещё один; чтобы дополнить прежний, "
            self.warnings.append(Remark(test.where, message + "начните импорт из него."))
        return waiting[0] if waiting else None

    def reason_to_keep(self, test: Test, sample: Sample, series: Series | None) -> str:
        """Why the journal must not be written, or a blank."""
        if series and not series.editable:
            return f"журнал в состоянии «{series.get_status_display()}»"
        held = signed().filter(sample=sample.pk or 0)
        if series and held.filter(pk=series.pk).exists():
            return "по журналу выпущен протокол; исправления в него вносят в редакторе"
        state = journals.state_of(series) if series else test.params.get("state", "natural")
        # Physical properties take nothing from the sample, so they rest on no other journal.
        if test.method.describes_sample and state == "natural" and held.exclude(method="physical").exists():
            return "на свойствах пробы основаны утверждённые испытания; эти данные вносят в редакторе"
        return ""

    def is_last_import_of(self, series: Series, *, as_chosen: bool = False) -> bool:
        origins = Origin.objects.filter(model=Series._meta.label_lower, object_id=series.pk).order_by("pk")
        last = origins.values("source__sha256", "source__choices").last()
        if last is None or last["source__sha256"] != self.content.sha256:
            return False
        return not as_chosen or _meant(last["source__choices"]) == _meant(asdict(self.content.choices))


def _meant(choices: dict[str, dict[str, object]]) -> object:
    """The choices that bear on the readings, and not on where they go."""
    answers = choices.get("answers", {}).items()
    return choices.get("columns"), {k: v for k, v in answers if v and not k.startswith(("series", "sample"))}


def _stand_in(test: Test) -> str:
    return tidy(tidy(test.names[0])[-60:]) or "без номера"


def _agrees(series: Series, test: Test) -> bool:
    return all(
        series.params.get(key, test.params[key]) == test.params[key] for key in _CONDITIONS if key in test.params
    )


def _is_empty(series: Series) -> bool:
    calculation = series.current
    typed = any(specimen["readings"] for specimen in series.journal()["specimens"])
    return not (series.source or typed or (calculation and calculation.headline))
