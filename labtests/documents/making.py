"""Making a document's file, in the worker or in a command."""

from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.models import Site
from projects.snapshot import snapshot

from .. import files, jobs
from . import formats, freshness, sources, statements, summary
from .description import Document
from .models import Export, Format, Subject

TRIES = 3
GATHERED_PERCENT = 10
_DESCRIBE = {
    Subject.BOREHOLES: statements.by_borehole,
    Subject.ELEMENTS: statements.by_element,
    Subject.SUMMARY: summary.document,
}


def describe(site_id: int, subject: str) -> tuple[Document, str]:
    """The document from current figures, and their revision."""
    for tries_left in reversed(range(TRIES)):
        freshness.catch_up(Site.objects.get(pk=site_id))
        try:
            with snapshot():
                site = Site.objects.select_related("client").get(pk=site_id)
                freshness.require_current(site)
                revision, source = freshness.revision(site), sources.gather(site)
            break
        except freshness.StaleError:  # someone saved a journal just then
            if not tries_left:
                raise
    return _DESCRIBE[Subject(subject)](source), revision


@service
def order(user: User, site_id: int, subject: str, extension: str) -> Export:
    site = find(user, Site, site_id)
    require(user, Right.VIEW_RECORDS)
    if subject not in Subject.values or extension not in Format.values:
        raise ValidationError("Выберите документ и его формат.")
    export, _ = Export.objects.select_for_update().get_or_create(site=site, subject=subject, format=extension)
    if make_export.state(export.pk) in ("done", "failed"):
        export.percent, export.refusal = 0, ""
        export.save()
        make_export.request(export.pk)
    return export


@jobs.kind("document", slow=True)
def make_export(export_id: int) -> None:
    rows = Export.objects.filter(pk=export_id)
    export = rows.first()
    if export is None:
        return

    def progress(share: float) -> None:
        rows.update(percent=GATHERED_PERCENT + int((100 - GATHERED_PERCENT) * share))

    try:
        document, export.revision = describe(export.site_id, export.subject)
    except ValidationError as error:
        rows.update(refusal=" ".join(error.messages))
        return
    made_at, former = timezone.now(), export.path
    progress(0)
    data = formats.write(document, export.format, progress)
    export.sha256 = files.checksum(data)
    files.write(export.path, data)
    if not rows.update(sha256=export.sha256, revision=export.revision, made_at=made_at, percent=100, refusal=""):
        export.path.unlink()  # the site was deleted meanwhile
    if former != export.path:
        former.unlink(missing_ok=True)


@receiver(post_delete, sender=Export)
def _export_deleted(instance: Export, **_: object) -> None:
    transaction.on_commit(partial(instance.path.unlink, missing_ok=True))
