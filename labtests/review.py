"""From a draft to an approved result. Each step acts on `seen`, the version of the inputs that the user looked at."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, service
from projects.conflict import ConflictError
from projects.models import Laboratory

from .computing import ONLY_REPORTED, refresh_properties, with_inherited
from .gost.result import Result
from .journals import open_for
from .models import EDITABLE, Series, Status
from .properties import DESCRIBING
from .reviewing import authors, changes
from .reviewing.models import Submission

RETURNABLE = (Status.SUBMITTED, Status.APPROVED, Status.IMPORTED)

_VERSIONS = (
    "sample",
    "method",
    "status",
    "inputs_version",
    "calculation__inputs_version",
    "calculation__method_version",
)


def obstacles(series: Series) -> list[str]:
    """Why the result cannot go forward. Findings are not among them."""
    if series.declaration.reported:
        return [ONLY_REPORTED]
    calculation = series.current
    physical = series.sample.series.filter(method__in=DESCRIBING).exclude(status=Status.CANCELLED)
    if calculation is None or not all(
        other.current for other in physical.select_related("calculation").only(*_VERSIONS)
    ):
        return ["Расчёт ещё не завершён."]
    if calculation.result is None:
        return ["В журнале есть ошибки."]
    result = Result.model_validate(calculation.result)
    if not any(part.values for part in (result, *result.specimens)):
        return ["В журнале ещё нет результатов."]
    found = _date_obstacles(series)
    if series.sample.is_unplaced:
        found.append("Укажите выработку и глубину в карточке пробы.")
    params = with_inherited({"params": series.params}, calculation.inherited)["params"]
    if "structure" in series.declaration.inputs("params") and not params.get("structure"):
        found.append("Укажите сложение образца в журнале или в карточке пробы.")
    return found


def _date_obstacles(series: Series) -> list[str]:
    start, end, sample = series.started_on, series.finished_on, series.sample
    if start is None or end is None:
        return ["Укажите даты начала и окончания испытания."]
    arrival = sample.received_on or sample.sampled_on
    checks = {
        "Испытание окончено раньше, чем начато.": end < start,
        "Дата окончания испытания ещё не наступила.": end > timezone.localdate(),
        "Испытание начато раньше, чем проба отобрана или поступила.": arrival is not None and start < arrival,
    }
    return [message for message, fails in checks.items() if fails]


def approval_obstacles(user: User, series: Series) -> list[str]:
    """Why this user may not approve it, whatever its result."""
    if series.status != Status.SUBMITTED or Laboratory.load().self_approval:
        return []
    if series.performer_id == user.pk:
        cause = "Вы сами отправили это испытание на проверку"
    elif authors.has_entered(user, series):
        cause = "Вы вносили данные в этот журнал"
    else:
        return []
    return [
        f"{cause}, поэтому утвердить его должен другой руководитель. Если проверять больше некому, "
        "разрешите утверждать свою работу на странице «Лаборатория»."
    ]


def _expect(series: Series, statuses: tuple[str, ...]) -> None:
    if series.status not in statuses:
        raise ValidationError(f"Сейчас это сделать нельзя: состояние испытания — «{series.get_status_display()}».")


def check_seen(series: Series, statuses: tuple[str, ...], seen: int) -> None:
    _expect(series, statuses)
    if seen != series.inputs_version:
        message = "Журнал или свойства пробы изменились после открытия страницы. Посмотрите результат ещё раз."
        raise ConflictError(message, series.inputs_version)


def check_ready(series: Series, statuses: tuple[str, ...], seen: int) -> None:
    check_seen(series, statuses, seen)
    if found := obstacles(series):
        raise ValidationError(found)


@service
def submit(user: User, series_id: int, seen: int) -> None:
    series = open_for(user, series_id, Right.ENTER_DATA)
    check_ready(series, EDITABLE, seen)
    series.status, series.performer = Status.SUBMITTED, user
    series.save()
    snapshot = changes.snapshot(series, series.calculation)
    Submission.objects.create(series=series, by=user, inputs_version=seen, snapshot=snapshot)


@service
def approve(user: User, series_id: int, seen: int) -> None:
    series = open_for(user, series_id, Right.APPROVE)
    check_ready(series, (Status.SUBMITTED,), seen)
    if found := approval_obstacles(user, series):
        raise ValidationError(found)
    series.status, series.reviewer, series.review_comment = Status.APPROVED, user, ""
    series.save()


@service
def send_back(user: User, series_id: int, comment: str) -> None:
    series = open_for(user, series_id, Right.APPROVE)
    _expect(series, RETURNABLE)
    if not comment.strip():
        raise ValidationError("Напишите, что нужно исправить.")
    series.status, series.reviewer, series.review_comment = Status.RETURNED, user, comment.strip()
    series.full_clean()
    series.save()


@service
def cancel(user: User, series_id: int) -> None:
    """Take a draft out of use. Its readings stay on record."""
    series = open_for(user, series_id, Right.ENTER_DATA)
    _expect(series, EDITABLE)
    series.status = Status.CANCELLED
    series.save()
    series.characteristics.all().delete()
    if series.declaration.describes_sample:
        refresh_properties(series.sample)
