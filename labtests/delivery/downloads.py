"""The log of what was handed out, and to whom."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef

from projects.accounts.models import User
from projects.accounts.rights import service
from projects.keys import fold
from projects.models import Site

from ..protocols.models import Protocol
from .models import Download, Enclosure


@service
def record(user: User, address: str, site: Site, what: str, protocols: Sequence[Protocol] = ()) -> Download:
    label, organisation = str(Download.What(what).label), str(user.client or "")
    if what in (Download.What.PDF, Download.What.SIGNED, Download.What.SIGNATURE):
        label = f"{protocols[0].title} {protocols[0]}, {label}"
    elif what != Download.What.REGISTER:
        label = f"{label}, документов: {len(protocols)}"
    download = Download.objects.create(
        user=user if user.pk else None,
        user_name=str(user),
        organisation=organisation,
        address=address[:64],
        site=site,
        what=what,
        label=label,
        search_key=fold(f"{user} {organisation} {address} {label}"),
    )
    if what != Download.What.SIGNATURE:  # the protocol itself has not been taken
        Enclosure.objects.bulk_create(Enclosure(download=download, protocol=protocol) for protocol in protocols)
    return download


def taken_by(user: User) -> Exists:
    """For a query of protocols: the user has downloaded this one, alone or in an archive."""
    return Exists(Enclosure.objects.filter(protocol=OuterRef("pk"), download__user=user))
