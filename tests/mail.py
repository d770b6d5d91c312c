import socket
from contextlib import contextmanager

SMTP = "django.core.mail.backends.smtp.EmailBackend"


@contextmanager
def silent_mail_server(settings):
    """Letters go to a port of our own that refuses connections."""
    usual = settings.EMAIL_BACKEND
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND, settings.EMAIL_PORT = SMTP, held.getsockname()[1]
        yield settings.EMAIL_PORT
    settings.EMAIL_BACKEND = usual
