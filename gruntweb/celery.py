import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gruntweb.settings")

app = Celery("gruntweb")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
