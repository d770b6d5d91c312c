"""Specimens whose columns stand side by side."""

from collections import Counter

from ..format import Remark
from ..tables import column_letters
from .content import Dialogue
from .grid import Grid, specimen_label
from .headings import SPECIMEN
from .mapping import Bound

Sides = dict[int | None, list[Bound]]  # by the specimen's place; a stacked table has the one key None
_REPEATED = [("specimens", "это разные образцы"), ("first", "читать только первый из таких столбцов")]
_SPARE = 0


def sides_of(dialogue: Dialogue, grid: Grid, columns: list[Bound]) -> tuple[Sides, set[int]]:
    """Each specimen's columns, and the positions of those that are not repeated and so serve them all."""
    bound = [item for item in columns if item.field]
    labels = [specimen_label(item.heading.text)[0] for item in bound]
    if len({(label, item.field and item.field.name) for label, item in zip(labels, bound, strict=True)}) < len(bound):
        labels = _by_repetition(dialogue, grid, bound)
    shared = [item for label, item in zip(labels, bound, strict=True) if label is None]
    sides: Sides = {}
    for number in sorted(set(filter(None, labels))):
        own = [item for label, item in zip(labels, bound, strict=True) if label == number]
        sides[number - 1] = own + [item for item in shared if all(item.field != mine.field for mine in own)]
    services = Counter(item.service for item in columns)
    for item in columns:
        if item.service and (services[item.service] > 1 or (item.service == SPECIMEN and sides)):
            cause = "столбец повторяется или спорит с образцами, стоящими рядом: оставьте его непрочитанным"
            dialogue.refuse(grid.where(column=item.heading.index), cause)
    return (sides, {item.heading.index for item in shared}) if sides else ({None: shared}, set())


def _by_repetition(dialogue: Dialogue, grid: Grid, bound: list[Bound]) -> list[int | None]:
    """Whole blocks with the same headings are specimens. Two columns of pressure may as well be two sensors."""
    names = [item.field.name for item in bound if item.field]
    turns = [names[: at + 1].count(name) for at, name in enumerate(names)]
    texts = Counter(item.heading.parts[-1] for item in bound if item.heading.parts)
    if len(texts) < 2 or len(set(texts.values())) > 1 or len(texts) != len(set(names)):
        text = f"Несколько столбцов значат одно и то же, например «{bound[turns.index(2)].heading.text}». Что это?"
        if dialogue.ask("repeated", text, _REPEATED) != "specimens":
            spare = [column_letters(item.heading.index) for item, turn in zip(bound, turns, strict=True) if turn > 1]
            dialogue.warnings.append(Remark(grid.where(), f"Не прочитаны повторные столбцы: {', '.join(spare)}."))
            return [None if turn == 1 else _SPARE for turn in turns]
    return [turn if names.count(name) > 1 else None for name, turn in zip(names, turns, strict=True)]
