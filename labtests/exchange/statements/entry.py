from dataclasses import dataclass, field

from .senses import Sense
from .table import Table


@dataclass(slots=True)
class Entry:
    """One row. `cells` holds the fields of records as text; `values` has None for a blank in a column that is used."""

    table: Table
    row: int
    cells: dict[str, str] = field(default_factory=dict)
    values: dict[Sense, float | None] = field(default_factory=dict)
    bad: tuple[str, ...] = ()  # the fields whose cells were refused
    more: tuple["Entry", ...] = ()  # the same sample's rows on other sheets

    def where(self, sense: Sense | str | None = None) -> str:
        sense = Sense(sense) if isinstance(sense, str) else sense
        for entry in (self, *self.more) if sense else ():
            if sense in entry.table.known:
                return entry.table.where(entry.row, entry.table.known[sense])
        return self.table.where(self.row)
