from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from . import as_json
from .database import with_database

if TYPE_CHECKING:
    from labtests.exchange.format import Question
    from labtests.exchange.outcome import Outcome

MOST_LISTED = 40
_EFFECTS = {"created": "новая запись", "changed": "изменение", "kept": "оставлено как есть"}


@with_database
def import_file(arguments: Namespace) -> int:
    from labtests import jobs

    _, samples_before = _totals(arguments.site)
    with jobs.inline():
        outcome = _import(arguments)
    boreholes, samples = _totals(arguments.site)
    if not arguments.json:
        print(*_lines(outcome, arguments.dry_run), f"В объекте выработок: {boreholes}, проб: {samples}.", sep="\n")
        return 0 if outcome.ok else 2
    asked = [{"where": f"--answer {question.key}=", "message": question.text} for question in outcome.open_questions]
    report: dict[str, Any] = {
        "boreholes": boreholes,
        "samples": samples,
        "created": samples - samples_before if outcome.imported else 0,
        "warnings": [asdict(remark) for remark in outcome.warnings],
        "errors": [asdict(remark) for remark in outcome.errors] + asked,
    }
    if asked:
        report["questions"] = [asdict(question) | {"options": dict(question.options)} for question in outcome.questions]
    if arguments.dry_run:
        report["plan"] = outcome.counts
    print(as_json(report))
    return 0 if outcome.ok else 2


def _totals(code: str) -> tuple[int, int]:
    from projects.keys import fold
    from projects.models import Site

    site = Site.objects.filter(key=fold(code)).first()
    return (site.boreholes.count(), site.samples.filter(in_situ=False).count()) if site else (0, 0)


def _import(arguments: Namespace) -> "Outcome":
    from django.core.exceptions import ValidationError

    from labtests.exchange import flow, limits
    from labtests.exchange.format import Choices, Remark, Upload
    from labtests.exchange.models import Mapping
    from labtests.exchange.outcome import Outcome
    from projects.accounts.models import operator
    from projects.keys import fold
    from projects.models import Site

    def refusal(where: str, message: str) -> Outcome:
        return Outcome(errors=[Remark(where, message)])

    if malformed := [answer for answer in arguments.answer if "=" not in answer]:
        return refusal(f"--answer {malformed[0]}", "Ответ пишется как КЛЮЧ=ЗНАЧЕНИЕ.")
    choices = Choices(answers=dict(answer.split("=", 1) for answer in arguments.answer))
    mapping = Mapping.named(arguments.mapping) if arguments.mapping else None
    if arguments.mapping and mapping is None:
        known = ", ".join(f"«{saved}»" for saved in Mapping.objects.order_by("key")) or "нет"
        return refusal("--mapping", f"Схемы «{arguments.mapping}» нет. Сохранённые схемы: {known}.")
    if mapping and arguments.format not in (None, mapping.format):
        return refusal("--mapping", f"Схема «{mapping}» сохранена для формата {mapping.format}.")
    try:
        with arguments.file.open("rb") as file:
            upload = Upload(arguments.file.name, file.read(limits.MAX_FILE_BYTES + 1))
    except OSError as error:
        return refusal(str(arguments.file), f"Файл не прочитан: {error.strerror}.")
    site = Site.objects.filter(key=fold(arguments.site)).first() or Site(code=arguments.site, name=arguments.site)
    try:
        outcome = flow.import_now(
            operator(), site, upload, arguments.format, choices, mapping=mapping, dry_run=arguments.dry_run
        )
    except ValidationError as error:
        return refusal("--site", " ".join(error.messages))
    asked = {"series", "sample", *(question.key for question in outcome.questions)}  # those two are never asked
    for key in (key for key in choices.answers if outcome.ok and key not in asked):
        outcome.warnings.append(Remark(f"--answer {key}=", "Такого вопроса по файлу не было. Проверьте ключ."))
    if outcome.mapping:
        outcome.warnings.insert(0, Remark("файл", f"Применена схема столбцов «{outcome.mapping}»."))
    if unread := [f"{column.where} «{column.heading}»" for column in outcome.unread]:
        outcome.warnings.append(Remark("файл", f"Не прочитаны столбцы: {'; '.join(unread)}."))
    return outcome


def _lines(outcome: "Outcome", dry_run: bool) -> Iterator[str]:
    for word, remarks in (("Предупреждение", outcome.warnings), ("Ошибка", outcome.errors)):
        yield from (f"{word}: {remark.where}: {remark.message}" for remark in remarks)
    for question in outcome.questions:
        yield from _question(question)
    if not outcome.ok:
        yield "Ничего не импортировано." + (" Повторите команду с ответами." if outcome.open_questions else "")
        return
    for item in outcome.items:
        if item.effect in ("changed", "kept") or (item.effect == "created" and len(outcome.items) <= MOST_LISTED):
            yield f"{item.kind}, {_EFFECTS[item.effect]}: {item.label}" + (f" — {item.detail}" if item.detail else "")
    yield outcome.summary
    if not outcome.changes:
        yield "Импортировать нечего: этот файл ничего не меняет в объекте."
    else:
        yield "Пробный запуск: ничего не записано." if dry_run else "Файл импортирован."


def _question(question: "Question") -> Iterator[str]:
    """An answered one is shown too: the answer may be a default that the user would change."""
    options = dict(question.options)
    if question.answer:
        answer = options.get(question.answer, question.answer)
        yield f"Принято: {question.text} — {answer} (--answer {question.key}={question.answer})"
    else:
        yield f"{'Вопрос' if question.required else 'Можно уточнить'}: {question.text}"
        for key, label in list(options.items())[:MOST_LISTED] or [("…", "")]:
            yield f"  --answer {question.key}={key}  {label}".rstrip()
        if len(options) > MOST_LISTED:
            yield f"  и ещё {len(options) - MOST_LISTED}; весь список покажет --json"
