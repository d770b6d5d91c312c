from importlib import import_module

from django.apps import AppConfig


class LabTestsConfig(AppConfig):
    name = "labtests"

    def ready(self) -> None:
        # These register the kinds of job and the reactions to changed records.
        for module in ("computing", "elements.computing", "protocols.issuing", "documents.making"):
            import_module(f"labtests.{module}")
