"""Each is sent with `protocol`."""

from django.dispatch import Signal

ready = Signal()  # inside the transaction that stores the file, and supersedes the former revision if there is one
withdrawn = Signal()  # inside the transaction; a protocol without `sha256` was never shown to the client
downloaded = Signal()  # also with `request`
