"""A file's tests against the external results that the site holds."""

from itertools import islice

from projects.models import Sample

from ...models import Series
from .. import wording
from ..dictionary import HEADINGS
from ..kinds import Test, specimen_of
from ..models import ExternalResult, Legend
from ..own import series_of
from ..reading import Content, Key
from ..writer import LEGEND
from . import blanks
from .work import Work

KIND = "Внешние результаты"


def plan_results(work: Work, content: Content, samples: dict[Key, Sample]) -> None:
    stored = {(row.sample_id, row.kind): row for row in ExternalResult.objects.filter(sample__site=work.site)}
    ours = set(Series.objects.filter(sample__site=work.site).values_list("sample_id", "pk"))
    returned = 0
    for (key, kind), given in content.tests.items():
        if (sample := samples.get(key)) is None:
            continue
        tests = [test for test in given if (sample.pk, series_of(test)) not in ours]
        returned += len(given) - len(tests)
        if tests:
            _plan(work, sample, kind, tests, stored.get((sample.pk, kind)))
    if returned:
        work.warn("файл", f"Пропущены результаты, выгруженные из испытаний этого же объекта: {returned}.")


def _plan(work: Work, sample: Sample, kind: str, tests: list[Test], result: ExternalResult | None) -> None:
    source = work.target.source[-255:]
    if result is None:
        result = blanks.new(ExternalResult, kind=kind, source=source)
        result.sample, result.tests = sample, tests
        work.save(result)
        work.note(KIND, f"{sample}: {result}", "created", record=result)
        return
    label, merged = f"{sample}: {result}", {specimen_of(test): test for test in result.tests}
    if absent := merged.keys() - set(map(specimen_of, tests)):
        names = ", ".join(sorted(key[0] or "без номера" for key in absent))
        work.warn(label, f"Образцы из прежних файлов, которых нет в этом, остаются: {names}.")
    for test in tests:
        old = merged.get(specimen_of(test), test)
        merged[specimen_of(test)] = Test(cells=test["cells"], rows=test["rows"] or old["rows"])
    lines = list(islice(wording.differences(result.tests, list(merged.values())), 4))
    if lines:
        result.tests, result.source = list(merged.values()), source
        work.save(result)
    detail = "; ".join(f"{what}: {before} → {after}"[:120] for what, before, after in lines[:3])
    work.note(KIND, label, "changed" if lines else "unchanged", detail + " и другое" * (len(lines) > 3), result)


def plan_legend(work: Work, content: Content) -> None:
    legend = Legend.objects.filter(site=work.site).first() or Legend(site=work.site)
    for name, codes in content.legend.items():
        if name in HEADINGS and HEADINGS[name].form == "PA":
            usual = {code: code for code in codes} | LEGEND.get(name, {}) | legend.codes.get(name, {})
            if news := {code: words for code, words in codes.items() if words and words != usual[code]}:
                legend.codes[name] = legend.codes.get(name, {}) | news
                work.save(legend)
