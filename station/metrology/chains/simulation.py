"""Assembles a chain many times from drawn links, through its real closing function."""

import math
from dataclasses import dataclass

import numpy as np

from station.metrology.chains.analysis import USUAL_RISK_PERCENT
from station.metrology.chains.chain import Chain
from station.metrology.chains.links import Samples, Zone

_DRAWS_AT_ONCE = 100_000
_STANDARD_ERRORS = 3


@dataclass(frozen=True)
class Simulation:
    """What the assemblies came to."""

    draws: int
    seed: int
    mean: float
    sigma: float
    zone: Zone
    """The quantiles that leave half the risk on each side."""
    widest: Zone
    narrowest: Zone
    """Other seeds would give a zone between these two."""
    outside: float
    """The share beyond the required limits."""

    @property
    def standard_error(self) -> float:
        """That of the share outside."""
        return math.sqrt(self.outside * (1 - self.outside) / self.draws)

    @property
    def outside_bound(self) -> float | None:
        """With no failure seen, the share is not zero but below this, at 95 % confidence."""
        return None if self.outside else 3 / self.draws


def simulate(
    chain: Chain,
    required: Zone,
    *,
    draws: int,
    seed: int,
    risk_percent: float = USUAL_RISK_PERCENT,
) -> Simulation:
    """Draw the links independently. One seed always gives one result."""
    random = np.random.default_rng(seed)

    def assemble(count: int) -> Samples:
        sizes = {link.name: link.draw(random, count) for link in chain.links}
        return np.asarray(chain.closing(sizes))

    counts = (min(_DRAWS_AT_ONCE, draws - done) for done in range(0, draws, _DRAWS_AT_ONCE))
    closing = np.concatenate([assemble(count) for count in counts])
    tail = risk_percent / 200
    doubt = _STANDARD_ERRORS * math.sqrt(tail / draws)
    return Simulation(
        draws,
        seed,
        float(closing.mean()),
        float(closing.std()),
        zone=_without_tails(closing, tail),
        widest=_without_tails(closing, tail - doubt),
        narrowest=_without_tails(closing, tail + doubt),
        outside=float(np.mean(~required.holds(closing))),
    )


def _without_tails(closing: Samples, tail: float) -> Zone:
    if tail <= 0:
        return Zone(-math.inf, math.inf)
    return Zone(*map(float, np.quantile(closing, [tail, 1 - tail])))
