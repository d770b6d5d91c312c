"""Three orders over the demonstration's series: one finished, one late, and one with work still to start."""

from datetime import date, timedelta

from projects.accounts.models import User
from projects.models import Site

from ..models import WAITING, Status
from ..orders import fulfilment, grid, services
from ..orders.models import Order

_TO_START = ("physical", "direct_shear", "oedometer")


def add(site: Site, head: User, technician: User, today: date) -> None:
    """Call it once the series are in their final states."""

    def place(cells: grid.Cells, due_in_days: int, note: str, assignee: User | None = None) -> Order | None:
        order = Order(site=site, placed_on=today - timedelta(days=28), due_on=today + timedelta(days=due_in_days))
        order.tests, order.note, order.assignee = grid.tests_of(cells), note, assignee
        return services.save(head, order) if cells else None

    samples = list(site.samples.filter(in_situ=False).order_by("pk").values_list("pk", flat=True))
    statuses = {cell: series[0].status for cell, series in fulfilment.standing(samples).items()}
    issued, waiting, approved = (
        {cell for cell, status in statuses.items() if status in wanted}
        for wanted in ([Status.ISSUED], WAITING, [Status.APPROVED])
    )
    if finished := place(issued, -1, "Первая партия"):
        services.close(head, finished.pk)
    place(waiting, -2, "Срочная партия")
    untested = {(pk, name) for pk in samples[-4:] for name in _TO_START} - statuses.keys()
    place({cell for cell in approved if cell[0] in samples[:20]} | untested, 10, "Основная программа", technician)
