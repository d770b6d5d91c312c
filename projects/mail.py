"""The one place that sends letters. They are plain text, each to one address."""

import smtplib
from email.utils import make_msgid
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse

from .models import Laboratory


class MailError(OSError):
    """The letter did not go. A later try may succeed, and a job that meets an `OSError` is tried until it does."""


class RefusedError(MailError):
    """The letter did not go, and never will to this address."""


def enabled() -> bool:
    return bool(settings.EMAIL_HOST)


def address_of(route: str, *arguments: object) -> str:
    """A page's full address. A request's Host header is its sender's choice, so it is never used."""
    return settings.PUBLIC_URL + reverse(route, args=arguments)


def one_line(text: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())


def send(to: str, subject: str, template: str, context: dict[str, Any]) -> None:
    laboratory = Laboratory.load()
    headers = {
        "Message-ID": make_msgid(domain=urlsplit(settings.PUBLIC_URL).hostname),
        "Auto-Submitted": "auto-generated",
    }
    body = render_to_string(template, context | {"laboratory": laboratory}).strip()
    signature = "\n".join(filter(None, (laboratory.name or "GruntWeb", laboratory.contacts)))
    try:
        EmailMessage(one_line(subject)[:200], f"{body}\n\n-- \n{signature}\n", to=[to], headers=headers).send()
    except smtplib.SMTPRecipientsRefused as error:
        final = all(code >= 500 for code, _ in error.recipients.values())
        raise (RefusedError if final else MailError)(str(error)) from error
    except OSError as error:  # smtplib's own errors too
        raise MailError(str(error)) from error
    except ValueError as error:  # an address that cannot be put in a header
        raise RefusedError(str(error)) from error
