"""The tests in an upload: one log, or an archive of test folders."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from ... import tables
from ...format import Remark, Upload
from ..content import Dialogue, Test
from .log import Log, head_of, read_log, rows_of, sizes_of

_PART = re.compile(r"(.*?)(?:\.(\d{1,6}))?\.log", re.IGNORECASE)
_SUFFIX = re.compile(r"[ _]+\(?[\d.,]+ ?(?:[кмkm][пp][аa])?\)?$", re.IGNORECASE)


@dataclass
class Folder:
    log: Log
    general: dict[str, Any] = field(default_factory=dict)


def is_archive(upload: Upload) -> bool:
    return upload.data.startswith(b"PK") and any(map(_PART.fullmatch, tables.member_names(upload.data)))


def folders_of(upload: Upload, dialogue: Dialogue) -> list[Folder]:
    if not is_archive(upload):
        return [Folder(read_log("", [("", rows_of(upload))]))]
    parts, generals, unread = defaultdict(list), dict[PurePosixPath, dict[str, Any]](), []
    for member in sorted(tables.members(upload.data), key=lambda member: _number(member.name)):
        path, match = PurePosixPath(member.name), _PART.fullmatch(member.name)
        if not match or path.name.startswith("._") or path.name.lower().startswith("execute"):
            unread += [] if match or path.suffix.lower() == ".xml" else [member.name]
            continue
        kind, stem = path.parent.name.lower(), PurePosixPath(match[1])
        folder = path.parent.parent if kind in ("test", "general") else path.parent
        try:
            rows = rows_of(member)
            if kind == "general" or stem.name.lower() == "general":
                generals[folder] = sizes_of(rows) or generals.get(folder, {})
                continue
        except tables.UnreadableError as error:
            dialogue.errors.append(Remark(member.name, str(error)))
            continue
        if stem.name.lower() == "test" or kind == "test":
            parts[folder, folder].append((member.name, rows))
        elif head_of(rows) is not None:
            parts[folder, stem].append((member.name, rows))
        else:
            unread.append(member.name)
    if unread:
        listed = ", ".join(unread[:10]) + (f" и ещё {len(unread) - 10}" if unread[10:] else "")
        dialogue.warnings.append(Remark("архив", f"Не прочитаны: {listed}."))
    found = []
    for (folder, name), files in sorted(parts.items()):
        log = read_log("/".join(name.parts), files)
        if [_number(file) for file, _ in files] != list(range(1, len(files) + 1)):
            listed = ", ".join(PurePosixPath(file).name for file, _ in files)
            log.errors.append(Remark(log.name, f"Части лога должны идти подряд с первой, а в архиве: {listed}."))
        found.append(Folder(log, generals.get(folder, {})))
    return found


def _number(name: str) -> int:
    match = _PART.fullmatch(name)
    return int(match[2]) if match and match[2] else 1


def name_after_place(test: Test, upload: Upload) -> None:
    """A shear or triaxial folder is one specimen, so its series is named after what holds it."""
    file = _PART.fullmatch(upload.name)
    stem = file[1] if file and file[1].lower() == "test" else PurePosixPath(upload.name).stem
    path = test.where.split("/") if test.where else []
    own = path[-1] if path else stem
    short = _SUFFIX.sub("", own)
    series = path
    if test.load and path:
        series = path[:-1] if short == own else [*path[:-1], short]
    test.part = "/".join(path[:-1] if test.load else path) or ("." if path else "")
    # «100» is the pressure of its specimen, even if a sample has that number.
    load = f"{1000 * test.specimens[0].params[test.load]:g}" if test.load and path else ""
    folders = [name for name in path if name != load] if path else [stem]
    test.names = ["/".join(series) or (short if test.load and not path else stem), *folders]
    test.loose_names = [name for name in (short, stem) if name != load]
