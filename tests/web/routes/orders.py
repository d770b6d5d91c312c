from datetime import date

from labtests.orders import services
from labtests.orders.models import Order
from labtests.reviewing.models import Action, Batch

from . import HEAD, LAB, MANAGERS, MEMBERS, STAFF

ROUTES = {
    "orders": (None, STAFF, STAFF, "GET"),
    "site-orders": ("site", MEMBERS, MEMBERS, "GET"),
    "order-new": ("site", MEMBERS, LAB, "GET POST"),
    "order": ("order", MEMBERS, MEMBERS, "GET"),
    "order-edit": ("order", MEMBERS, LAB, "GET POST"),
    "order-close": ("order", MEMBERS, MANAGERS, "POST"),
    "order-cancel": ("order", MEMBERS, MANAGERS, "POST"),
    "order-reopen": ("order", MEMBERS, MANAGERS, "POST"),
    "ordered-start": ("ordered", MEMBERS, LAB, "POST"),
    "order-labels": ("order", MEMBERS, LAB, "GET POST"),
    "sample-label": ("sample", MEMBERS, LAB, "GET POST"),
    "picked-labels": ("site", MEMBERS, LAB, "GET POST"),
    "review": (None, STAFF, HEAD, "GET POST"),
    "drafts": (None, STAFF, LAB, "GET POST"),
    "batch": ("batch", {"head", "technician"}, {"head", "technician"}, "GET"),
}


def arguments(lab):
    order = services.save(lab.head, Order(site=lab.site, due_on=date(2099, 1, 1), tests={"swelling": [lab.sample.pk]}))
    batch = Batch.objects.create(user=lab.technician, action=Action.SUBMIT)
    return {"order": [order.pk], "ordered": [order.cells.get().pk], "batch": [batch.pk]}
