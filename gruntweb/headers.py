"""What a browser may do with our answers; docs/security.md gives the reasons."""

from base64 import b64encode
from collections.abc import Callable
from hashlib import sha256

from django.http import HttpRequest, HttpResponseBase

View = Callable[[HttpRequest], HttpResponseBase]


def _only(*texts: bytes) -> list[str]:
    """Attributes may hold these very texts, and no other."""
    return ["'unsafe-hashes'", *(f"'sha256-{b64encode(sha256(text).digest()).decode()}'" for text in texts)]


PAGE_POLICY = {
    "default-src": ["'none'"],
    "script-src": ["'self'"],
    "script-src-attr": _only(b"return false"),  # on jspreadsheet's fill handle
    "style-src": ["'self'"],
    "style-src-attr": _only(b"font-size:70%", b"font-weight:bold"),  # Plotly's <sub> and <b>
    "img-src": ["'self'", "data:", "blob:"],  # icons in the libraries' styles, and a chart being saved as a picture
    "font-src": ["'self'"],
    "connect-src": ["'self'"],
    "form-action": ["'self'"],
    "object-src": ["'none'"],
    "base-uri": ["'none'"],
    "frame-ancestors": ["'none'"],
}
# The styles are the browser's own, which fit a photograph to the window.
FILE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"


def middleware(get_response: View) -> View:
    """Here and not in each view, so that a new download cannot forget it."""

    def guard(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        is_file = response.streaming or response.has_header("Content-Disposition")
        if is_file:
            response["Content-Security-Policy"] = FILE_POLICY
        response.setdefault("Cache-Control", "private, no-store" if is_file else "private")
        return response

    return guard
