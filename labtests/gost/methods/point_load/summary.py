"""What the whole journal reports: one strength for each state, softening and anisotropy."""

from ...result import Result
from ..rock import report_softening
from .strength import STATE_ORDER, Batch


def governing(batches: list[Batch], state: str, direction: str | None = None) -> Batch | None:
    """A state's batch in this direction, or else its weakest."""
    alike = [batch for batch in batches if batch.state == state]
    return min(alike, key=lambda batch: (batch.direction != direction, batch.sigma_t), default=None)


def report(batches: list[Batch], result: Result) -> None:
    """The first state present takes `rc_mpa`; each further one has a code of its own."""
    leading = [batch for state in STATE_ORDER if (batch := governing(batches, state))]
    for batch in leading:
        conditions = {"state": batch.state}
        if batch.direction:
            both = sum(other.state == batch.state for other in batches) > 1
            conditions["load_direction"] = "weaker" if both else batch.direction
        if batch is leading[0]:
            result.add("sigma_t_mpa", batch.sigma_t, None, **conditions)
            result.add("sigma_t_variation", batch.variation, None, **conditions)
        result.add("rc_mpa" if batch is leading[0] else f"rc_{batch.state}_mpa", batch.rc, "0.1", **conditions)
    _softening(batches, result)
    _anisotropy(batches, result)


def _softening(batches: list[Batch], result: Result) -> None:
    """7.9."""
    saturated, dry = (
        sorted((batch for batch in batches if batch.state == state), key=lambda batch: batch.sigma_t)
        for state in ("saturated", "air_dry")
    )
    pairs = [(wet, other) for wet in saturated for other in dry if wet.direction == other.direction]
    if saturated and dry and not pairs:
        message = "Сухие и водонасыщенные образцы нагружали в разных направлениях: K_{sof} не определён."
        result.note("no_softening", "7.9", message)
    for wet, other in pairs[:1]:
        if wet.rc and other.rc:
            report_softening(wet.rc, other.rc, result, "7.9")
            _note_different_lines(wet, other, "K_{sof}", result)


def _anisotropy(batches: list[Batch], result: Result) -> None:
    """3.3, in the first state that has both directions."""
    for state in STATE_ORDER:
        match [batch for batch in batches if batch.state == state]:
            case [a, b] if a.rc and b.rc:
                result.add("rc_a_mpa", a.rc, state=state)
                result.add("rc_b_mpa", b.rc, state=state)
                result.add("k_a", a.rc / b.rc, state=state)
                _note_different_lines(a, b, "K_{a}", result)
                return


def _note_different_lines(one: Batch, other: Batch, symbol: str, result: Result) -> None:
    if one.line != other.line:
        message = (
            f"{symbol} получен из прочностей, вычисленных по разным зависимостям, и отличается от отношения σ_{{p}}."
        )
        result.note("different_factors", "9.1.2", message)
