"""One specimen under steps of load: the creep test of 6.3.5 or the viscosity test of 6.3.6."""

from dataclasses import dataclass, field

from ...trial import Trial
from . import deformability, strength, viscosity
from .inputs import Params, SpecimenParams
from .record import Record, Step, read_record


@dataclass
class Crept:
    trial: Trial[SpecimenParams]
    record: Record
    k: Step | None = None
    damped: list[Step] = field(default_factory=list)
    law: deformability.Law | None = None
    rheology: viscosity.Rheology | None = None

    @property
    def finished(self) -> bool:
        """Whether the standard, or the technician, has ended the test."""
        by_readings = self.rheology.complete if self.rheology else self.k is not None
        return (
            by_readings or bool(self.trial.params.outcome) or strength.reached_limit(self.record.steps[-1], self.record)
        )


def evaluate(trial: Trial[SpecimenParams], series: Params) -> Crept | None:
    record = read_record(trial, series)
    if record is None:
        trial.note("no_readings", "6.3.5.7", "Нет отсчётов под нагрузкой.")
        return None
    if series.mode == "viscosity":
        return Crept(trial, record, rheology=viscosity.evaluate(trial, record))
    k = strength.undamped_step(trial, record)
    strength.add_strength(trial, record, k)
    damped = deformability.damped_steps(record, k)
    if law := deformability.fit_law(trial, record, damped):
        deformability.add_law(trial, law, series.service_years)
    deformability.add_lateral_ratio(trial, record, damped)
    return Crept(trial, record, k, damped, law)
