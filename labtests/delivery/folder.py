"""A site's protocols as a folder, which a later export brings up to date."""

from itertools import count
from pathlib import Path

from projects.accounts.models import User

from .. import files
from ..protocols.models import State
from . import downloads, parcels
from .models import Download


def export(user: User, site_id: int, folder: Path) -> tuple[parcels.Parcel, list[Path]]:
    """Also gives the files that were set aside. They get an ending that no viewer opens; nothing is deleted."""
    parcel = parcels.of_site(user, site_id)
    parcel.check()
    former = {
        file.sha256
        for protocol in parcels.published(user).filter(site=site_id)
        if protocol.state != State.STANDING
        for file in parcels.files_of(protocol, "")
    }
    wanted, present, aside = {file.name: file.sha256 for file in parcel.stored}, set(), []
    folder.mkdir(parents=True, exist_ok=True)
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() not in (".pdf", ".sig") or not path.is_file():
            continue
        checksum = files.checksum(path.read_bytes())
        if checksum in former:  # by contents, since it may have been renamed
            aside.append(_set_aside(path, "не-действует"))
        elif checksum == wanted.get(path.name):
            present.add(path.name)
        elif path.name in wanted:
            aside.append(_set_aside(path, "изменён"))
    downloads.record(user, "", parcel.site, Download.What.EXPORT, parcel.protocols)
    for name, data in parcel.contents():
        if name not in present:
            files.write(folder / name, data)
    return parcel, aside


def _set_aside(path: Path, ending: str) -> Path:
    names = (path.with_name(f"{path.name}.{ending}{f'-{n}' if n > 1 else ''}") for n in count(1))
    return path.rename(next(name for name in names if not name.exists()))
