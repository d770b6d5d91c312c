from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

# By a condition's key: the words for each of its values, or a phrase with {} for a number.
Conditions = Mapping[str, Mapping[str, str] | str]
Group = Literal["physical", "mechanical", "index"]
Side = Literal["lower", "upper", "both"]


@dataclass(frozen=True)
class Characteristic:
    code: str
    symbol: str
    label: str
    unit: str
    step: str  # what it is rounded to
    # How an element's statistics treat it; None keeps it out of the one-property table.
    # An "index" can average near zero, so its coefficient of variation means nothing.
    group: Group | None = None
    safe_side: Side = "both"
    counts_as: str = ""  # the code under which it is stored, where a series needs a second code for the same thing

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}" + (f", {self.unit}" if self.unit else "")

    @property
    def precision(self) -> str:
        return self.step.replace(".", ",")


@dataclass(frozen=True)
class Envelope:
    """A strength line τ = σ·tgφ + c: the codes of its points and of its parameters."""

    key: str
    title: str
    sigma: str
    tau: str
    tan_phi: str
    phi: str
    c: str


PEAK = Envelope("shear", "Прочность", "sigma_mpa", "tau_mpa", "tan_phi", "phi_deg", "c_mpa")
RESIDUAL = Envelope("residual", "Остаточная прочность", "sigma_mpa", "tau_r_mpa", "tan_phi_r", "phi_r_deg", "c_r_mpa")
ENVELOPES = (PEAK, RESIDUAL)
