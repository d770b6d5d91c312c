from importlib import import_module

from django.apps import AppConfig


class GruntWebConfig(AppConfig):
    name = "gruntweb"

    def ready(self) -> None:
        # Not in __init__, where Celery's own guide puts it: `gruntweb calc` would pay for the import.
        import_module("gruntweb.celery")
