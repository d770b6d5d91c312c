"""Fifty people at once, each acting every two seconds."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from http.client import HTTPException
from random import Random

from projects.accounts.models import User

from . import pages
from .editing import JOURNALS, Editor
from .servers import Browser, RefusedError

PEOPLE = {"technician": 25, "engineer": 10, "client": 10, "head": 4, "admin": 1}
PERIOD_S, TURNS = 2, 30
IN_EDITOR = {"preview": 0.4, "save": 0.15, "open": 0.05}  # of a technician's actions; the rest are other pages
Action = Callable[[], object]


@dataclass
class Outcome:
    ms: list[float] = field(default_factory=list)
    stored_ms: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class Person:
    """Opens any of the main pages of the role, each as often as another."""

    def __init__(self, port: int, role: str, number: int, known: list[pages.Page]) -> None:
        self.random, browser = Random(f"{role}{number}"), Browser(port, f"{role}-{number}")
        own = [page.address for page in known if page.main and page.role == role]
        self.weights: dict[Action, float] = {}
        self.editor = None
        if role == "technician":
            self.editor = Editor(browser, list(JOURNALS)[number % len(JOURNALS)], number)
            self.weights = {getattr(self.editor, name): share for name, share in IN_EDITOR.items()}
        share = (1 - sum(self.weights.values())) / len(own)
        self.weights |= {partial(browser.ask, address): share for address in own}

    def work(self, start: float, outcome: Outcome) -> None:
        """Time runs from when an action was due, so a slow answer does not thin the load unseen."""
        start += self.random.uniform(0, PERIOD_S)
        for turn, action in enumerate(self.random.choices(list(self.weights), list(self.weights.values()), k=TURNS)):
            due = start + turn * PERIOD_S
            time.sleep(max(due - time.perf_counter(), 0))
            try:
                action()
                outcome.ms.append(1000 * (time.perf_counter() - due))
                if self.editor and action == self.editor.save:
                    self.editor.wait()
                    outcome.stored_ms.append(1000 * (time.perf_counter() - due))
            except (RefusedError, OSError, HTTPException) as error:
                outcome.errors.append(repr(error))
            if time.perf_counter() > start + 2 * TURNS * PERIOD_S:
                outcome.errors.append("Fell behind by the length of the whole run")
                return


def measure(port: int) -> Outcome:
    engineers = [User.objects.get(username=f"engineer-{number}") for number in range(PEOPLE["engineer"])]
    by_site = [pages.of_site(pages.newest_site(engineer)) for engineer in engineers]
    people = [
        Person(port, role, number, by_site[number % len(by_site)])
        for role, count in PEOPLE.items()
        for number in range(count)
    ]
    outcome, start = Outcome(), time.perf_counter()
    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(lambda person: person.work(start, outcome), people))
    return outcome
