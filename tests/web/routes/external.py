from labtests.external.models import ExternalResult

from . import LAB, MEMBERS

ROUTES = {
    "site-external": ("site", MEMBERS, MEMBERS, "GET"),
    "site-external-xlsx": ("site", MEMBERS, MEMBERS, "GET"),
    "site-ags": ("site", MEMBERS, MEMBERS, "GET"),
    "external-delete": ("external", MEMBERS, LAB, "POST"),
}


def arguments(lab):
    tests = [{"cells": {"LNMC_MC": "17"}, "rows": []}]
    return {"external": [ExternalResult.objects.create(sample=lab.sample, kind="LNMC", tests=tests, source="a.ags").pk]}
