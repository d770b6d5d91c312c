"""Kombu's queue of files, made safe for a reader that looks while a message is being written."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    # Kombu's two base classes name the message differently, so no signature agrees with both.
    def _put(self, queue: str, message: Any, **options: Any) -> None:  # type: ignore[override]
        """The original creates the file under its final name, where the worker may take it while it is still empty."""
        name = f"{time.time_ns()}_{uuid.uuid4()}"
        draft = Path(self.data_folder_out, f"{name}.draft")
        try:
            draft.write_text(dumps(message))
            draft.rename(draft.with_name(f"{name}.{queue}.msg"))
        finally:
            draft.unlink(missing_ok=True)


class Transport(filesystem.Transport):
    Channel = Channel
