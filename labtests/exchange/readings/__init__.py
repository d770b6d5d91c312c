"""Readings from files into draft journals: instrument logs, the method's template, and any other table."""

from .asis import Asis
from .table import Table
from .workbook import Workbook

FORMATS = [Asis(), Workbook(), Table()]
