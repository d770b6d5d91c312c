"""What the formats of readings share: each test of a file becomes a draft journal, or updates one."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError

from projects import services
from projects.models import Borehole, Sample

from ... import files, journals, markup
from ...computing import inheritance, with_inherited
from ...drafts import tidy_journal
from ...gost.journal import InputError
from ...gost.method import Method
from ...models import Series
from ...presentation import headline
from ...properties import sample_facts
from ..format import Choices, Format, Item, Plan, Reading, Remark, Target, Upload
from .content import Content, Dialogue, Test
from .merging import Merge
from .placing import Places

_KIND = "Журналы"


@dataclass
class Draft:
    item: Item
    sample: Sample
    series: Series | None
    journal: dict[str, Any]
    details: dict[str, Any]
    source: str


class JournalFormat(Format[Content, list[Draft]]):
    @abstractmethod
    def tests(self, upload: Upload, dialogue: Dialogue) -> list[Test]: ...

    def read(self, upload: Upload, choices: Choices) -> Reading[Content]:
        talk = Dialogue(choices)
        tests = self.tests(upload, talk)
        content = Content([] if talk.errors else tests, files.checksum(upload.data), choices)
        warnings, errors = (
            [Remark(r.where or "файл", r.message) for r in remarks] for remarks in (talk.warnings, talk.errors)
        )
        questions = sorted(talk.questions.values(), key=lambda question: not question.key.startswith("sample"))
        return Reading(content, talk.columns, talk.meanings, questions, warnings, errors)

    def plan(self, target: Target, content: Content) -> Plan[list[Draft]]:
        plan = Plan(list[Draft]())
        try:
            places = Places(target.site, content)
        except ValueError as error:
            plan.errors.append(_refusal("", error))
            return plan
        taken: set[int] = set()
        for sample, test in _by_series(places, plan):
            source = (f"{target.source}/{test.part}" if test.part else target.source)[-255:]
            try:
                series = places.series_of(test, sample, source)
                if series and series.pk in taken:
                    raise ValueError(f"на журнал «{series}» приходится несколько испытаний: загрузите их по одному")
                taken |= {series.pk} if series else set()
                _plan_test(plan, places, test, sample, series, source)
            except (ValueError, ValidationError) as error:
                plan.errors.append(_refusal(test.where, error))
        plan.warnings[:0] = [Remark(r.where or "файл", r.message) for r in places.warnings]
        return plan

    def apply(self, target: Target, plan: Plan[list[Draft]]) -> None:
        for item in plan.items:
            if isinstance(item.record, Borehole | Sample):
                if isinstance(item.record, Sample):
                    item.record.borehole_id = item.record.borehole.pk
                services.save(target.user, item.record)
        for done, draft in enumerate(plan.work):
            target.progress(done, len(plan.work))
            series = draft.series or journals.start(target.user, draft.sample.pk, draft.journal["method"])
            # The day of the import is not the day of the test.
            details = draft.details if draft.series else {"started_on": None} | draft.details
            series = journals.save(target.user, series.pk, series.version, draft.journal, details)
            series.source = draft.source
            series.save()
            draft.item.record = series


def _refusal(where: str, error: Exception) -> Remark:
    text = (" ".join(error.messages) if isinstance(error, ValidationError) else str(error)).removesuffix(".")
    return Remark(where or "файл", f"{text[0].upper()}{text[1:]}.")


def _by_series(places: Places, plan: Plan[list[Draft]]) -> list[tuple[Sample, Test]]:
    """Logs of one sample's specimens that lie together make one series, in the order of their loads."""
    joined: dict[tuple[str, str, str], tuple[Sample, Test]] = {}
    for test in places.content.tests:
        try:
            sample = places.sample_of(test)
        except ValueError as error:
            plan.errors.append(_refusal(test.where, error))
            continue
        key = sample.number, test.method.name, test.part
        if key not in joined:
            joined[key] = sample, test
        elif test.load:
            first = joined[key][1]
            if first.assumed.get("scheme") != test.assumed.get("scheme"):
                plan.errors.append(Remark(test.where, f"Судя по логу, схема не та, что в «{first.where}»: укажите её."))
            both = sorted([*first.specimens.values(), *test.specimens.values()], key=lambda s: s.params[test.load])
            joined[key] = sample, replace(first, where=test.part, specimens=dict(enumerate(both)))
        else:
            plan.errors.append(Remark(test.where, f"Испытание пробы {sample} в этом файле уже было."))
    for sample, _ in joined.values():
        for kind, record in (("Выработки", sample.borehole), ("Пробы", sample)):
            if record.pk is None and not any(item.record is record for item in plan.items):
                detail = "временная: выработка и глубина не известны" if sample.is_unplaced else ""
                plan.items.append(Item(kind, str(record), "created", detail, record))
    return list(joined.values())


def _plan_test(
    plan: Plan[list[Draft]], places: Places, test: Test, sample: Sample, series: Series | None, source: str
) -> None:
    method, where = test.method, test.where or "файл"
    old = series.journal() if series else {"params": {}, "specimens": [{"params": {}, "readings": {}}] * method.single}
    named = series is not None and series.pk == test.series
    whole = series is not None and named and series.version == test.version
    merge = Merge(test, old, whole=whole, own=series is None or series.source == source)
    journal = tidy_journal(method, merge.journal)
    details = {name: day for name, day in test.dates.items() if series is None or getattr(series, name) != day}
    changes = merge.changes + ["даты испытания"] * bool(details)
    item = Item(_KIND, f"{sample.title}: {series or method.title}", "changed" if series else "created", record=series)
    plan.items.append(item)
    if series is None and not (changes or journal["params"]):
        raise ValueError("нет ни отсчётов, ни параметров")
    if series and not changes:
        item.effect = "unchanged"
    elif reason := places.reason_to_keep(test, sample, series):
        item.effect, item.detail = "kept", reason
        plan.warnings.append(Remark(where, f"{item.label}. Данные из файла не записаны: {reason}."))
    elif series and places.is_last_import_of(series, as_chosen=True):
        item.effect, item.detail = "kept", "этот файл уже импортирован; правки, сделанные после, сохранены"
    else:
        if named and not whole:
            merge.cautions.append("Журнал сохраняли после выгрузки шаблона: проверьте список изменений.")
        result, problems = _preview(method, journal, sample)
        listed = "; ".join(changes[:8]) + (f" и ещё {len(changes) - 8}" if len(changes) > 8 else "")
        item.detail = f"{result}. Изменения: {listed}" if series else result
        plan.warnings += [Remark(item.label, text[0].upper() + text[1:]) for text in (*merge.cautions, *problems)]
        plan.work.append(Draft(item, sample, series, journal, details, source))


def _preview(method: Method, journal: dict[str, Any], sample: Sample) -> tuple[str, list[str]]:
    """The result in a line, and the calculation's errors or findings."""
    inherited = inheritance(method, journal["params"], sample_facts(sample) if sample.pk else {})[0]
    try:
        result = method.run(with_inherited(journal, inherited))
    except InputError as error:
        problems = [f"Расчёт не выполнен. {method.place(p.where)}: {p.message}." for p in error.problems[:20]]
        return f"Ошибок расчёта: {len(error.problems)}; их можно исправить в черновике", list(
            map(markup.plain, problems)
        )
    findings = dict.fromkeys(markup.plain(finding.message) for finding in result.findings)
    line = markup.plain(headline(method, result)) or "Результата пока нет"
    return line, [f"Замечание расчёта. {message}" for message in findings]
