import atexit
import os
import shutil
import tempfile

os.environ["GRUNTWEB_DATA"] = tempfile.mkdtemp(prefix="gruntweb-test-")
atexit.register(shutil.rmtree, os.environ["GRUNTWEB_DATA"], ignore_errors=True)

from gruntweb.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT = "memory"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client scans the static files
