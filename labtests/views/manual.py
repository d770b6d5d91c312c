from django.http import Http404, HttpResponse
from django.shortcuts import render

from projects.accounts.models import Role
from projects.web.request import Request

PAGES = {
    Role.TECHNICIAN.value: "Лаборанту",
    Role.HEAD.value: "Руководителю",
    Role.ENGINEER.value: "Инженеру-геологу",
    Role.CLIENT.value: "Заказчику",
}


def manual(request: Request, page: str = "") -> HttpResponse:
    """Opens at the reader's own role. An administrator's part is on the head's page."""
    page = page or (request.user.role if request.user.role in PAGES else Role.HEAD.value)
    if page not in PAGES:
        raise Http404
    context = {"section": "manual", "title": PAGES[page], "page": page, "pages": PAGES}
    return render(request, f"manual/{page}.html", context)
