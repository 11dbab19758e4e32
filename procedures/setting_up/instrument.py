"""Which of the register's instruments would do for a size."""

import re
from collections.abc import Sequence
from datetime import datetime

from pydantic import Field

from procedures.sizes.size import Feature
from station import Figures, Gauge, InputError, Length, Parameters, calculation
from station.standards import Size
from station.standards.gost8051 import allowance

# A kind is the lab's own word. The first of these that it holds tells what the gauge can reach.
_REACHES: dict[str, Feature | None] = {
    r"block|wire|master|standard|polygon|plug|\bring|концев|кмд|проволоч|пробк|кольц": None,
    r"\b(bore|inside|inner|internal|hole)|нутромер": "hole",
    r"depth|height|глубиномер|рейсмас": "depth",
    r"micrometer|snap|outside|outer|external|микрометр|скоба": "shaft",
}


class Choice(Parameters):
    size: Size
    """As the drawing gives it, such as 85g6 or 25 ±0.01."""
    feature: Feature | None = None
    """What the instrument must reach. Default: what the tolerance class says."""
    ratio: float | None = Field(None, ge=1, le=100)
    """Choose by this test uncertainty ratio, such as 4. Default: by GOST 8.051."""


@calculation("instrument", "The register's instruments that are fine enough for a size")
def instrument(job: Choice, gauges: Sequence[Gauge]) -> Figures:
    limits = job.size.limits
    allowed = allowance(limits, job.ratio)
    if allowed is None:
        raise InputError(f"size: {job.size} has no tolerance to choose by; give both limits")
    size, feature = limits.nominal or limits.middle, job.feature or job.size.feature
    unit = "um" if isinstance(size, Length) else size.unit
    today = datetime.now().astimezone().date()
    # An upper limit alone is one of a deviation, which any part of a range can show.
    errors = [
        (error, gauge)
        for gauge in gauges
        if _reaches(gauge, feature) and (error := gauge.error_at(size)) is not None
        if not limits.two_sided or gauge.covers(size)
    ]
    groups: dict[str, list[str]] = {"suitable": [], "not_usable_now": [], "too_coarse": []}
    for error, gauge in sorted(errors, key=lambda pair: (-pair[0].base, pair[1].id)):
        if error > allowed.error:
            groups["too_coarse"].append(gauge.id)
        elif objection := gauge.objection(today):
            groups["not_usable_now"].append(f"{gauge.id} {objection}")
        elif gauge.permissible_error is None:
            groups["not_usable_now"].append(f"{gauge.id} has no permissible error")
        else:
            groups["suitable"].append(gauge.id)
    figures: Figures = {"permissible_error": allowed.error.to(unit), "by": allowed.basis, **groups}
    if not gauges:
        return {**figures, "note": "the register is empty; see 'station gauges --help'"}
    return figures


def _reaches(gauge: Gauge, feature: str | None) -> bool:
    for words, reach in _REACHES.items():
        if re.search(words, gauge.kind, re.IGNORECASE):
            return reach is not None and feature in (None, reach)
    return not gauge.values
