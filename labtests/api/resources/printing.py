from typing import Annotated

from django.core.exceptions import ValidationError
from django.http import FileResponse
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.models import Site

from ...assigning import moves
from ...models import FROZEN, Series
from ...orders import labels
from ...protocols.contents import heading, of_test
from ..downloads import PDF, attachment
from ..errors import RefusalError, blaming
from ..operations import operation
from ..shapes import Id, In, OneOf, referred


class Labels(In):
    site: Id
    samples: list[Id] = Field(min_length=1, max_length=labels.MOST_IN_FILE)
    layout: Annotated[str, OneOf(labels.LAYOUTS)] = Field("sheet", description="A4, or a roll of 58 × 40 mm.")
    skip: int = Field(0, ge=0, lt=labels.ON_SHEET, description="Places to leave blank on a used sheet.")


@operation("GET series/<int:id>/draft-protocol/", Right.ENTER_DATA, media=PDF)
def download_draft_protocol(series: Series) -> FileResponse:
    """The protocol as it would be issued, unsigned and marked as a draft

    It gets 409 `busy` until the test is computed.
    """
    from ...protocols import rendering  # slow to load

    if series.status in FROZEN:
        raise ValidationError(f"Проекта протокола нет: состояние испытания — «{series.get_status_display()}».")
    if (calculation := series.current) is None:
        raise RefusalError(409, "busy", "Расчёт ещё не завершён.")
    if calculation.result is None:
        raise ValidationError("Проекта протокола нет: в журнале есть ошибки.")
    pdf = rendering.render(heading(series.sample.site) | {"tests": [of_test(series, calculation)]})
    return attachment(pdf, f"draft-{series.pk}.pdf", PDF)


@operation("GET series/<int:id>/journal/pdf/", Right.ENTER_DATA, media=PDF)
def download_journal_pdf(series: Series) -> FileResponse:
    """The journal to print: what is entered so far, and ruled lines for the rest"""
    from ...protocols import blank  # slow to load

    return attachment(blank.journal_form(series), f"journal-{series.pk}.pdf", PDF)


@operation("POST samples/labels/", Right.ENTER_DATA, reads=True, media=PDF)
def print_labels(user: User, body: Labels) -> FileResponse:
    """Labels with QR codes, in the order of the samples' numbers"""
    with blaming("samples"):
        samples = moves.chosen(user, referred(user, Site, body.site, "site"), body.samples)
    samples.sort(key=lambda sample: sample.sort_key)
    return attachment(labels.render(samples, body.layout, body.skip), "labels.pdf", PDF)
