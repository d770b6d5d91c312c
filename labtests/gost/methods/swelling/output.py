"""The charts of annex Н.1 and of swelling in time, and how the swelling pressure was obtained."""

from ...numbers import show
from ...result import Chart, Handle, Heading, Table, Trace
from .pressure import Crossing, curve
from .specimen import Swell

_STRAIN = Heading(label="Относительное набухание", symbol="ε_{sw}")
_ORIGINS = {
    "found": "установленное, по опытной кривой",
    "extrapolated": "предполагаемое, по продолжению кривой",
    "compensated": "измеренное компенсационным методом",
}


def pressure_table(pressure: float, origin: str) -> Table:
    """The origin is no condition of the value: statistics without the extrapolated, the highest, would run low."""
    value = Heading(label="Давление набухания", symbol="p_{sw}", unit="МПа", step="0.001")
    headings = [value, Heading(label="Значение")]
    return Table(title="Как получено давление набухания", headings=headings, rows=[[pressure, _ORIGINS[origin]]])


def pressure_chart(loaded: list[Swell], found: Crossing | None) -> Chart:
    p, strain = curve(loaded)
    traces = [Trace(name="Опытная кривая", x=p.tolist(), y=strain.tolist(), style="curve")]
    if len(p) < len(loaded):
        x, y = [swell.pressure for swell in loaded], [swell.strain for swell in loaded]
        traces.append(Trace(name="Образцы", x=x, y=y, style="points", colour=2))
    if found and found.continuation:
        p, strain = found.continuation
        traces.append(Trace(name="Продолжение кривой", x=p.tolist(), y=strain.tolist(), style="dashed"))
    if found and found.pressure is not None:
        name = "p_{sw} предполагаемое" if found.extrapolated else "p_{sw} установленное"
        traces.append(Trace(name=name, x=[found.pressure], y=[0], style="mark", colour=1))
    return Chart(
        key="pressure",
        title="График ε_{sw} = f(p)",
        x=Heading(label="Давление", symbol="p", unit="МПа"),
        y=_STRAIN,
        traces=traces,
        handles=[Handle(pick="p_sw", specimen=None, colour=1)] if found else [],
    )


def time_chart(swells: list[Swell]) -> Chart:
    traces = [
        Trace(
            name=f"№ {swell.index + 1}: " + ("ПНГ" if swell.device == "free_swell" else f"{show(swell.pressure)} МПа"),
            x=swell.hours.tolist(),
            y=swell.strains.tolist(),
            colour=swell.index,
        )
        for swell in swells
    ]
    time = Heading(label="Время от замачивания", symbol="t", unit="ч")
    return Chart(key="time", title="Набухание во времени", x=time, y=_STRAIN, traces=traces)
