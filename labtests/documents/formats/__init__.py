from importlib import import_module

from ..description import Document, Progress


def write(document: Document, extension: str, progress: Progress = lambda share: None) -> bytes:
    """Each format's library is loaded only when it is needed."""
    data: bytes = import_module(f"{__name__}.{extension}").write(document, progress)
    return data
