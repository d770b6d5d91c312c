"""Run as a module: a small laboratory in the data folder. The heads are `head`, `deputy` and, with TOTP, `careful`."""

import django

django.setup()

from django.conf import settings  # noqa: E402

from gruntweb.commands.database import migrate  # noqa: E402
from labtests import jobs  # noqa: E402
from projects.accounts import factor  # noqa: E402
from projects.accounts.models import Role  # noqa: E402

from ..conftest import Lab  # noqa: E402

migrate()
with jobs.inline():
    lab = Lab()
    for _ in range(99):
        lab.new_sample()
    lab.user("deputy", Role.HEAD)
    seed = factor.new_seed()
    factor.enrol(lab.user("careful", Role.HEAD), seed, factor.authenticator(seed).now())
(settings.DATA.parent / "authenticator").write_text(factor.authenticator(seed).secret)
