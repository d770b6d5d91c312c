"""Hostile text for every field that people write in, and what each kind of output must make of it."""

import csv
import json
import re
import subprocess
from html.parser import HTMLParser
from io import BytesIO, StringIO
from itertools import count
from xml.etree import ElementTree
from zipfile import ZipFile

from django.apps import apps
from django.db import models

from projects.history.recorded import Recorded

TAG = "<xss>"
# The worst comes first, because short fields keep only the beginning.
TEXT = (
    f"=1\"'>{TAG}\r\n/../\\ xss=1 %{{x}}"
    '{{"ъы"|upper}}{% debug %}</script></textarea></title><a href="//x">&lt;;@A1\r\nBcc: x@x.example\r\n'
)
# Written by the program, or limited to a form of their own. A field that is not named here is filled.
NOT_TYPED = {
    *("sha256", "digest", "readings_digest", "key", "method", "format", "layout", "conditions", "token", "password"),
    *("User.email", "SecondFactor.seed", "SiteOptions.extra_confidences", "ExternalResult.packed", "Token.ending"),
    *("Treatment.code", "Exclusion.code", "Recommendation.code"),
    *("Key.serial", "Key.certificate", "Key.private_key", "Key.chain"),
    *("Protocol.verification_url", "Protocol.search_key", "Protocol.failure"),
}
# Text in these changes what the record is, so a blank one stays blank.
TELLING = {"Protocol.correction", "Protocol.withdrawal_reason", "Key.outside_issuer", "Key.revocation_reason"}


def typed_fields(model):
    for field in model._meta.fields if issubclass(model, Recorded) else ():
        name = f"{model.__name__}.{field.name}"
        free = isinstance(field, models.CharField | models.TextField) and not (field.choices or field._validators)
        if free and field.editable and NOT_TYPED.isdisjoint((name, field.name)):
            yield name, field


class Spoiler:
    """Receives `pre_save`, and so gets past the forms that would tidy or refuse the text."""

    def __init__(self):
        self.left = {name for model in apps.get_models() for name, _ in typed_fields(model)}
        self.numbers = count()

    def __call__(self, sender, instance, **_):
        for name, field in typed_fields(sender):
            value = getattr(instance, field.name)
            if value or name not in TELLING:
                self.left.discard(name)
                if TAG not in value:
                    setattr(instance, field.name, f"{TEXT[: (field.max_length or 999) - 3]}{next(self.numbers)}")


class Page(HTMLParser):
    """`faults` are our text as markup, and whatever the content security policy would block."""

    def __init__(self, html):
        super().__init__()
        self.faults, self.in_json = ["template syntax"] * ("ЪЫ" in html), False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.in_json = tag == "script" and attrs.get("type") == "application/json"
        if tag in ("xss", "style") or (tag == "script" and "src" not in attrs and not self.in_json):
            self.faults.append(f"<{tag}>")
        self.faults += [name for name in attrs if name in ("xss", "style") or name.startswith(("on", "hx-on"))]
        links = (attrs.get(name) or "" for name in ("href", "src", "action"))
        self.faults += [link for link in links if link.startswith(("//", "javascript:"))]

    def handle_data(self, data):
        if self.in_json and data.strip():
            self.faults += json_faults(json.loads(data))

    def handle_endtag(self, tag):
        self.in_json = False


def json_faults(value, key="", plotted=False):
    """Plotly reads tags in whatever it draws, and fields in its templates."""
    if isinstance(value, dict):
        for name, item in value.items():
            yield from json_faults(item, name, plotted or ("layout" in value and name in ("data", "layout")))
    elif isinstance(value, list):
        for item in value:
            yield from json_faults(item, key, plotted)
    elif isinstance(value, str) and plotted:
        if TAG in value or "&quot;" in value or (key.endswith("template") and "xss" in value):
            yield f"Plotly's {key}"
    elif isinstance(value, str) and key == "html":
        yield from Page(value).faults


def name_faults(name):
    if re.search(r"[\x00-\x1f\\/]", name) or name in ("", ".", ".."):
        yield f"file name {name!r}"


def text_of_pdf(data):
    return subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True, check=True).stdout.decode()


def file_faults(name, data):
    if name.endswith(".pdf"):
        text = "".join(text_of_pdf(data).split())
        if TAG not in text or "'>/../" in text:  # the second is what a swallowed tag leaves
            yield f"{name}: the tag is not printed"
    elif name.endswith(".csv"):
        rows = csv.reader(StringIO(data.decode("utf-8-sig"), newline=""), delimiter=";")
        yield from (f"formula {cell!r}" for row in rows for cell in row if cell.startswith(("=", "@")))
    elif name.endswith(".ags"):
        lines = filter(None, data.decode("ascii").splitlines())
        yield from (line for line in lines if not re.match('"(GROUP|HEADING|UNIT|TYPE|DATA)",', line))
    elif name.endswith((".xlsx", ".docx", ".zip")):
        archive = ZipFile(BytesIO(data))
        for member in archive.namelist():
            yield from (fault for part in member.split("/") for fault in name_faults(part))
            yield from file_faults(member, archive.read(member))
    elif name.endswith((".xml", ".rels")):
        tags = {element.tag.rpartition("}")[2] for element in ElementTree.fromstring(data).iter()}
        yield from (f"<{tag}> in {name}" for tag in tags & {"xss", "f"})  # <f> is a formula
