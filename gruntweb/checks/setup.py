"""The machine, the settings and the services."""

import os
import shutil
import smtplib
import socket
from collections.abc import Iterator
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.staticfiles import finders
from django.core import checks, mail
from django.db import connection
from django.db.models import Count
from kombu.exceptions import OperationalError

from labtests import jobs
from labtests.signatures import health
from projects.accounts.models import Role, User
from projects.models import Laboratory

from .. import pulse
from ..celery import app
from . import Found

LEAST_FREE_BYTES = 2**30
_PROCESSES = {
    jobs.CALCULATIONS: "gruntweb worker --queue calculations",
    jobs.DOCUMENTS: "gruntweb worker --queue documents",
    "scheduler": "gruntweb scheduler",
}


def installation() -> Iterator[Found]:
    if not finders.find("vendor/stamp"):
        yield Found("Нет библиотек для страниц и шрифта: установите GruntWeb заново.")
    try:
        from weasyprint import HTML

        HTML(string="<p>Проверка</p>").write_pdf()
    except OSError:
        yield Found("PDF создать нельзя: установите пакеты libpango-1.0-0 и libpangoft2-1.0-0.")
    if os.geteuid() == 0:
        yield Found("Программа запущена от root; ей достаточно прав обычного пользователя.", fault=False)
    if settings.DEBUG:
        yield Found("Включён GRUNTWEB_DEBUG: он только для разработки.", fault=False)


def data_folder() -> Iterator[Found]:
    if settings.DATA.stat().st_mode & 0o007:
        yield Found(f"Папка с ключами открыта всем пользователям машины: chmod o= {settings.DATA}", fault=False)
    free = shutil.disk_usage(settings.DATA).free
    if free < LEAST_FREE_BYTES:
        yield Found(f"На диске свободно только {free // 2**20} МБ.", fault=free < LEAST_FREE_BYTES // 10)


def database() -> Iterator[Found]:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            if (verdict := cursor.execute("PRAGMA quick_check").fetchone()[0]) != "ok":
                yield Found(f"Файл базы повреждён: {verdict}")
        elif (encoding := cursor.execute("SHOW server_encoding").fetchone()[0]) != "UTF8":
            yield Found(f"Кодировка базы — {encoding}, а нужна UTF8.")


def background() -> Iterator[Found]:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError as error:
        yield Found(f"Redis из REDIS_URL недоступен: {error}")
    if living := pulse.living():
        yield from (Found(f"Не работает {command}.") for role, command in _PROCESSES.items() if role not in living)
    else:
        yield Found("Фоновые процессы не запущены: без них нет расчётов и документов.", fault=False)
    for kind, count in jobs.owed().filter(lease_until=None).values_list("kind").annotate(Count("pk")):
        yield Found(f"Заданий «{kind}», которые не удались: {count}. Причина — в журнале сервера.")


def address() -> Iterator[Found]:
    if settings.PUBLIC_IS_LOCAL:
        yield Found(f"Задайте GRUNTWEB_URL: сейчас QR-коды и письма ведут на {settings.PUBLIC_URL}.", fault=False)
    elif not settings.HTTPS:
        yield Found("GRUNTWEB_URL без HTTPS: пароли идут по сети открыто.", fault=False)


def letters() -> Iterator[Found]:
    if not settings.EMAIL_HOST:
        yield Found("GRUNTWEB_SMTP_URL не задан: писем нет, ссылки передаёт администратор.", fault=False)
        return
    try:
        with mail.get_connection():
            pass
    except (OSError, smtplib.SMTPException) as error:
        yield Found(f"Почтовый сервер из GRUNTWEB_SMTP_URL не принимает: {error}")


def time_stamps() -> Iterator[Found]:
    service = urlsplit(settings.TIMESTAMP_URL)
    if service.hostname:
        try:
            socket.create_connection(
                (service.hostname, service.port or socket.getservbyname(service.scheme)), 10
            ).close()
        except OSError as error:
            yield Found(f"Служба из GRUNTWEB_TIMESTAMP_URL недоступна, протоколы не подписываются: {error}")


def signing() -> Iterator[Found]:
    return map(Found._make, health.problems())


def laboratory() -> Iterator[Found]:
    details = Laboratory.objects.first()
    if details is None or not (details.name and details.address):
        yield Found("Не заполнены наименование и адрес лаборатории.", fault=False)
    for role in (Role.ADMIN, Role.HEAD):
        if not User.objects.filter(role=role, is_active=True).exists():
            yield Found(f"Нет пользователя с ролью «{role.label}».", fault=False)


def deployment() -> Iterator[Found]:
    if not settings.HTTPS:
        yield Found("GRUNTWEB_URL должен начинаться с https://.")
        return
    yield from (Found(f"{message.id}: {message.msg}") for message in checks.run_checks(include_deployment_checks=True))
