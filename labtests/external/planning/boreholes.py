"""Elements and locations against the site's own."""

from decimal import Decimal

from projects.keys import tidy
from projects.models import Borehole

from .. import mapping
from ..parser import place
from ..reading import Content, Row
from .work import Work, assign, differing

_NAMING = ("LOCA_ID", "LOCA_NAME")


def plan_elements(work: Work, content: Content) -> None:
    for line, cells in content.elements:
        if "ELEM_NAME" in cells:
            element = work.element(cells["ELEM_NAME"], ("ELEM", line), "ELEM_NAME", cells.get("ELEM_DESC", ""))
            values = mapping.values_of(cells, {"ELEM_DESC": "description"})
            if element.pk and element.description and differing(element, values):
                work.note("ИГЭ", str(element), "kept", "в файле другое описание", element)
                work.warn(place("ELEM", line), f"{element}: оставлено своё описание, в файле другое.")
            elif element.pk:
                work.settle("ИГЭ", element, assign(element, values))


def plan_boreholes(work: Work, content: Content) -> None:
    stored = {borehole.key: borehole for borehole in work.site.boreholes.all()}
    # A borehole that has been renamed here is still the one that its file speaks of.
    logged = {
        log.location.get("LOCA_ID"): borehole for borehole in stored.values() if (log := work.logs.get(borehole.pk))
    }
    seen: dict[str, int] = {}
    for (name,), row in content.locations.items():
        borehole = _named(work, name, row)
        key = borehole.identity()
        borehole = (None if "LOCA_NAME" in row.cells else logged.get(name)) or stored.get(key, borehole)
        if (first := seen.setdefault(borehole.key or key, row.line)) != row.line:
            message = f"«{name[:60]}» и выработка в строке {first} различаются только написанием."
            work.error("LOCA", row.line, "LOCA_ID", message)
        elif _plan(work, name, row, borehole):
            work.boreholes[name] = borehole


def _named(work: Work, name: str, row: Row) -> Borehole:
    name = tidy(row.cells.get("LOCA_NAME", name))
    kind = Borehole.Kind.PIT if mapping.is_pit(row.cells.get("LOCA_TYPE", "")) else Borehole.kind_of(name)
    return Borehole(site=work.site, name=name, kind=kind)


def _plan(work: Work, name: str, row: Row, borehole: Borehole) -> bool:
    values = mapping.values_of(row.cells, mapping.OF_BOREHOLE)
    changes = assign(borehole, work.spare(borehole, values, place("LOCA", row.line)))
    fields = mapping.OF_BOREHOLE | {"LOCA_ID": "name"}
    if (changes or borehole.pk is None) and not work.check(borehole, ("LOCA", row.line), fields):
        return False
    held = work.log_of(borehole).location
    others = {key: text for key, text in row.cells.items() if key not in mapping.OF_BOREHOLE and key not in _NAMING}
    if "LOCA_NAME" not in row.cells:
        others["LOCA_ID"] = name
    elif others.get("LOCA_TYPE") == mapping.usual_type(borehole):
        del others["LOCA_TYPE"]
    if held | others != held:
        work.new_location[name] = held | others
    work.settle("Выработки", borehole, changes, also=name in work.new_location)
    return True


def check_bottom(work: Work, content: Content, name: str, depth: Decimal, what: str) -> None:
    """A record that the file does not speak of must not end up below a shortened borehole."""
    row = content.locations[name,]
    if "LOCA_FDEP" in row.cells and 0 < Decimal(row.cells["LOCA_FDEP"]) == work.boreholes[name].depth_m < depth:
        work.error("LOCA", row.line, "LOCA_FDEP", f"{what} окажется ниже забоя.")
