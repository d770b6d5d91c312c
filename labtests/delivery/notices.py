"""Letters to a client's users about new, replaced and withdrawn protocols."""

import logging
from datetime import timedelta

from django.db.models import QuerySet

from projects import mail
from projects.accounts.models import Role, User
from projects.accounts.scope import visible

from .. import jobs
from ..protocols.models import Protocol, State
from .models import Notice

GATHERING = timedelta(minutes=5)  # what happens within this time goes into one letter
MOST_LISTED = 30  # of new protocols; the replaced and the withdrawn are all listed

log = logging.getLogger(__name__)


def _readers() -> QuerySet[User]:
    return User.objects.filter(role=Role.CLIENT, is_active=True, wants_notices=True).exclude(email="")


def note(protocol: Protocol) -> None:
    """Called in the transaction that publishes or withdraws it, so that no notice is lost or false."""
    if not mail.enabled() or not protocol.sha256:
        return
    for user in _readers().filter(client__sites=protocol.site_id).order_by("pk"):
        Notice.objects.create(user=user, protocol=protocol)
        send.request(user.pk, after=GATHERING)


@jobs.kind("notices", slow=True)
def send(user_id: int) -> None:
    """A worker that dies just after sending sends the letter again: better twice than never."""
    owed = dict(Notice.objects.filter(user=user_id).values_list("pk", "protocol"))
    user = _readers().filter(pk=user_id).first()
    if user is not None and mail.enabled():
        try:
            _write(user, visible(user, Protocol).filter(pk__in=owed.values()))
        except mail.RefusedError as error:
            log.warning("The notice to %s was refused: %s", user.username, error)
    Notice.objects.filter(pk__in=owed).delete()


def _write(user: User, rows: QuerySet[Protocol]) -> None:
    """It tells how things stand now, which after an outage may not be how they stood."""
    rows = rows.select_related("site", "replaces").defer("contents", "replaces__contents")
    protocols = list(rows.order_by("site__sort_key", "pk"))
    withdrawn = [protocol for protocol in protocols if protocol.state == State.WITHDRAWN]
    replacing = [protocol for protocol in protocols if protocol.replaces_id and protocol.state != State.WITHDRAWN]
    new = [protocol for protocol in protocols if not protocol.replaces_id and protocol.state == State.STANDING]
    counts = {"отозвано": len(withdrawn), "заменено": len(replacing), "новых": len(new)}
    if not any(counts.values()):
        return
    sites = {protocol.site.code for protocol in protocols}
    where = f" по объекту {sites.pop()}" if len(sites) == 1 else ""
    context = {
        "to": user,
        "withdrawn": withdrawn,
        "replacing": replacing,
        "new": new[:MOST_LISTED],
        "more": max(len(new) - MOST_LISTED, 0),
        "portal": mail.address_of("portal"),
        "account": mail.address_of("account"),
    }
    subject = f"Протоколы{where}: " + ", ".join(f"{word} {count}" for word, count in counts.items() if count)
    mail.send(user.email, subject, "delivery/notice.txt", context)
