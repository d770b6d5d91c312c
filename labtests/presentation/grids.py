"""Tables with every cell already in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..gost.fields import Input
from ..gost.numbers import is_blank, show
from ..gost.result import Heading, Result


@dataclass(frozen=True)
class Grid:
    title: str
    headings: list[Heading]
    rows: list[list[str]]
    note: str = ""
    by_rows: bool = False  # the first cell of each row names it

    @property
    def heads(self) -> list[str]:
        """Symbols, unless there is none or two columns share it."""
        symbols = [(heading.symbol, heading.unit) for heading in self.headings]
        return [
            (heading.symbol + (f", {heading.unit}" if heading.unit else ""))
            if heading.symbol and symbols.count((heading.symbol, heading.unit)) == 1
            else heading.title
            for heading in self.headings
        ]


def result_grids(result: Result) -> Iterator[Grid]:
    for table in result.tables:
        rows = [
            [
                cell if isinstance(cell, str) else show(cell, head.step)
                for cell, head in zip(row, table.headings, strict=True)
            ]
            for row in table.rows
        ]
        yield Grid(table.title, table.headings, rows)


def heading_of(item: Input) -> Heading:
    return Heading(label=item.label, symbol=item.symbol, unit=item.unit)


def typed_cells(item: Input, cells: list[Any], blank: str = "") -> list[str]:
    """Zeros are added so that the decimals line up. Nothing is rounded."""
    texts = [blank if is_blank(cell) else item.as_typed(cell) for cell in cells]
    parts = {text: text.partition(",") for text in texts if text.removeprefix("-").replace(",", "", 1).isdecimal()}
    places = min(max((len(decimals) for _, _, decimals in parts.values()), default=0), 4)
    padded = {text: f"{whole},{decimals.ljust(places, '0')}" for text, (whole, _, decimals) in parts.items() if places}
    return [padded.get(text, text) for text in texts]


def legend(grids: Sequence[Grid]) -> list[Heading]:
    """The symbols that head columns, each with its words once."""
    headings = (heading for grid in grids for heading in grid.headings if heading.symbol)
    return list({(heading.symbol, heading.label): heading for heading in headings}.values())
