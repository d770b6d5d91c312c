"""The page that creates or changes one record."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from ..history.recorded import Recorded
from .forms import RecordForm
from .request import Request

F = TypeVar("F", bound=RecordForm)

_CHANGED_MEANWHILE = (
    "Пока вы редактировали, запись изменил кто-то ещё. Ваши правки не сохранены: посмотрите историю и, "
    "если они всё ещё нужны, сохраните ещё раз."
)


def edit_page(
    request: Request,
    form_class: type[F],
    record: Recorded,
    save: Callable[[F], object],
    *,
    new: str = "",
    back: str = "",
    **context: Any,
) -> HttpResponse:
    """`new` is the title for a record not yet saved; `save` may return the address to go to next."""
    saved = record.pk is not None
    title = f"{str(record._meta.verbose_name).capitalize()}: {record}" if saved else new
    posted = request.POST.copy() if request.method == "POST" else None
    form = form_class(posted, instance=record, user=request.user)
    if posted is not None and form.is_valid():
        try:
            with transaction.atomic():
                if saved and (form.cleaned_data["revision"] or 0) != (revision := _locked_revision(record)):
                    posted["revision"] = str(revision)
                    raise ValidationError(_CHANGED_MEANWHILE)
                saved_as = save(form)
        except ValidationError as error:
            for field, texts in error.update_error_dict({}).items():
                form.add_error(field if field in form.fields else NON_FIELD_ERRORS, ValidationError(texts))
        else:
            messages.success(request, "Сохранено.")
            return redirect(saved_as if isinstance(saved_as, str) else record.get_absolute_url())
    context |= {"title": title, "form": form, "back": back, "record": record if saved else None}
    return render(request, context.pop("template", "form.html"), context)


def _locked_revision(record: Recorded) -> int:
    return type(record)._default_manager.select_for_update().get(pk=record.pk).revision
