"""Loading before a server's processes fork what each would otherwise load during someone's first request."""

import gc
from importlib import import_module

from django.conf import settings
from django.template.loader import get_template
from django.urls import get_resolver

from labtests.gost.methods import METHODS


def calculations() -> None:
    for module in ("scipy.interpolate", "scipy.optimize", "scipy.special"):
        import_module(module)
    for method in METHODS.values():
        method.journal_model  # noqa: B018
    gc.freeze()  # or each full collection walks all that was imported, and a request waits for it
    gc.set_threshold(20_000)  # what a request makes is mostly gone before the first collection


def pages() -> None:
    get_resolver().reverse_dict  # noqa: B018
    folder = settings.ASSETS / "templates"
    for path in folder.rglob("*.html"):
        get_template(str(path.relative_to(folder)))
    calculations()
