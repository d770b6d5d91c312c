from django import template

from .. import detached, openssl

register = template.Library()
register.simple_tag(detached.named, name="signature_files")
register.simple_tag(openssl.missing, name="gost_missing")
