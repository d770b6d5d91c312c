from importlib import import_module
from importlib.util import find_spec

from django.apps import AppConfig, apps


class LabTestsConfig(AppConfig):
    name = "labtests"

    def ready(self) -> None:
        # These register the kinds of job and the reactions to changed records.
        for module in ("computing", "elements.computing", "protocols.issuing", "documents.making"):
            import_module(f"labtests.{module}")
        for app in apps.get_app_configs():
            if app.name.startswith("labtests.") and find_spec(f"{app.name}.tasks"):
                import_module(f"{app.name}.tasks")
