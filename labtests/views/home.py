from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from projects.accounts.models import Role, User
from projects.accounts.rights import Right, may, require
from projects.accounts.scope import visible
from projects.models import Client, Laboratory, Sample, Site
from projects.web.request import Request

from ..gost.catalogue import CATALOGUE
from ..gost.methods import METHODS
from ..protocols import affected
from ..protocols.models import Protocol
from ..reviewing import queues


def _first_steps(user: User) -> list[tuple[str, str, bool]]:
    """What a new laboratory has yet to do: the words, the page, and whether it is done. A protocol ends it."""
    if visible(user, Protocol).exists():
        return []
    steps = [
        ("Заполните реквизиты лаборатории", "laboratory", bool(Laboratory.load().name)),
        ("Добавьте заказчика", "client-new", visible(user, Client).exists()),
        ("Создайте объект", "site-new", visible(user, Site).exists()),
        ("Внесите пробы или импортируйте ведомость", "sites", visible(user, Sample).exists()),
    ]
    if may(user, Right.MANAGE_USERS):
        has_head = visible(user, User).filter(role=Role.HEAD).exists()
        steps.insert(
            1, ("Добавьте руководителя, который будет подписывать протоколы, и сотрудников", "user-new", has_head)
        )
    return [] if all(done for _, _, done in steps) else steps


def home(request: Request) -> HttpResponse:
    user = request.user
    if not may(user, Right.ENTER_DATA):
        return redirect("sites" if may(user, Right.VIEW_RECORDS) else "portal")
    context: dict[str, Any] = {
        "section": "home",
        "steps": _first_steps(user) if may(user, Right.MANAGE_SITES) else [],
        "batches": queues.batches(user),
        **queues.of_series(user),
        "ordered": queues.ordered(user),
    }
    if may(user, Right.MANAGE_SITES):
        context |= {"late": queues.late(user), "due_soon": queues.due_soon(user)}
    if may(user, Right.APPROVE):
        context["affected"] = affected.count(user)
    return render(request, "labtests/home.html", context)


def reference(request: Request, name: str) -> HttpResponse:
    require(request.user, Right.VIEW_RECORDS)
    if name not in METHODS:
        raise Http404
    method = METHODS[name]
    groups = {"params": "Параметры испытания", "specimen": "Образец", "readings": "Отсчёты"}
    context = {
        "section": "methods",
        "method": method,
        "methods": METHODS.values(),
        "inputs": [(title, method.inputs(group)) for group, title in groups.items() if method.inputs(group)],
        "characteristics": [CATALOGUE[code] for code in method.reports],
    }
    return render(request, "labtests/reference.html", context)
