"""Settings. What may be changed is read from the environment; see docs/operation.md."""

import os
import warnings
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from . import environment
from .data import data_folder, secret
from .headers import PAGE_POLICY

DATA = data_folder()
# A wheel carries the templates and static files inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DEBUG = os.environ.get("GRUNTWEB_DEBUG") == "1"
SECRET_KEY = secret(DATA / "secret-key")
SIGNING_SECRET = secret(DATA / "signing-secret")  # encrypts the signers' private keys
TIMESTAMP_URL = environment.url("GRUNTWEB_TIMESTAMP_URL", "https", "http").geturl()
GOST_ROOTS = Path(os.environ.get("GRUNTWEB_GOST_ROOTS") or DATA / "gost-roots")

# Where users reach the server. QR codes and letters carry it.
_PUBLIC = environment.public_url()
PUBLIC_URL = f"{_PUBLIC.scheme}://{_PUBLIC.netloc}"
PUBLIC_IS_LOCAL = _PUBLIC.hostname in ("127.0.0.1", "localhost", "::1")
ALLOWED_HOSTS = [
    *("127.0.0.1", "localhost", "[::1]", _PUBLIC.netloc.removesuffix(f":{_PUBLIC.port}")),
    *os.environ.get("GRUNTWEB_HOSTS", "").replace(",", " ").split(),
]

# An https address means that one proxy stands in front, and that its X-Forwarded headers are to be believed.
HTTPS = _PUBLIC.scheme == "https"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
if HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_HOST, CSRF_TRUSTED_ORIGINS = _PUBLIC.netloc, [PUBLIC_URL]
    SECURE_REDIRECT_EXEMPT = ["^health/$"]
    SECURE_HSTS_SECONDS = 180 * 86400  # too short for the browsers' preload lists, from which there is no way back
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

_SMTP = environment.url("GRUNTWEB_SMTP_URL", "smtp+tls", "smtps", "smtp")
EMAIL_HOST = _SMTP.hostname or ""  # blank: nothing is sent
EMAIL_USE_SSL, EMAIL_USE_TLS = _SMTP.scheme == "smtps", _SMTP.scheme == "smtp+tls"
EMAIL_PORT = _SMTP.port or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_SMTP.username or ""), unquote(_SMTP.password or "")
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("GRUNTWEB_MAIL_FROM") or f"gruntweb@{_PUBLIC.hostname}"

INSTALLED_APPS = [
    "gruntweb",
    "projects",
    "projects.accounts",
    "projects.history",
    "labtests",
    "labtests.elements",
    "labtests.instruments",
    "labtests.orders",
    "labtests.signatures",
    "labtests.protocols",
    "labtests.reviewing",
    "labtests.delivery",
    "labtests.exchange",
    "labtests.external",
    "labtests.documents",
    "labtests.api",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "csp.middleware.CSPMiddleware",
    "gruntweb.front.middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "gruntweb.headers.middleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "projects.history.actor.middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
CONTENT_SECURITY_POLICY = {"DIRECTIVES": PAGE_POLICY}
ROOT_URLCONF = "gruntweb.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "projects.accounts.rights.context",
            ],
            "builtins": ["projects.templatetags.ui", "labtests.templatetags.lab"],
        },
    }
]

DATABASES: dict[str, Any] = {
    "default": environment.postgresql()
    or {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(DATA / "gruntweb.sqlite3"),
        # A deferred transaction that meets another writer fails at once instead of waiting its turn.
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"},
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Rate limits, and the progress of work inside a transaction. Files, so that pages work while Redis is down.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA / "cache",
        "OPTIONS": {"MAX_ENTRIES": 5000},
    }
}

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "projects.accounts.lockout.username"
AXES_RESET_ON_SUCCESS = True

LANGUAGE_CODE = "ru"
TIME_ZONE = environment.time_zone()
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_AUTOREFRESH = DEBUG
MEDIA_ROOT = DATA / "files"
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
LARGEST_REQUEST = 128 * 2**20  # with its files

# For the routes under /ui/, which our pages call. Those under /api/v1/ have their own, in labtests.api.endpoints.
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.SessionAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["projects.web.api.BoundedJSONParser"],
    "EXCEPTION_HANDLER": "projects.web.api.handle_exception",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "GruntWeb API",
    "VERSION": "1",
    "DESCRIPTION": "Send `Authorization: Bearer` with a token from [your account](/account/tokens/). "
    "A change names the `version` that you last read, and gets 409 if that is no longer the stored one.",
    "OAS_VERSION": "3.1.0",
    "AUTHENTICATION_WHITELIST": ["labtests.api.authentication.Bearer"],
    "PREPROCESSING_HOOKS": ["labtests.api.endpoints.only_public"],
    "POSTPROCESSING_HOOKS": [],
    "SORT_OPERATIONS": False,
    "COMPONENT_SPLIT_PATCH": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None, "defaultModelsExpandDepth": 0},
}

CELERY_BROKER_URL = environment.url("REDIS_URL", "redis", "rediss").geturl() or "filesystem://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if CELERY_BROKER_URL.startswith("filesystem:"):
    CELERY_BROKER_TRANSPORT = "gruntweb.broker:Transport"
    (DATA / "queue").mkdir(exist_ok=True)
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(DATA / "queue"),
        "data_folder_out": str(DATA / "queue"),
        "control_folder": str(DATA / "queue-control"),
        "polling_interval": 0.1,
    }
    CELERY_WORKER_PREFETCH_MULTIPLIER = 0  # with a limit, this transport sleeps two seconds between messages
else:
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 5, "max_retries": 0}
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # the job is in the database, and the sweep sends it again
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {name: {"level": "ERROR"} for name in ("django.request", "waitress.queue", "fontTools")},
}
# pyHanko imports DSA, which we never use, and the warning would greet every user who signs.
warnings.filterwarnings("ignore", "DSA is deprecated")
