"""The distributions that a characteristic may follow, fitted by maximum likelihood."""

import math
from typing import Literal

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike

from station.quality.sample import NO_SPREAD, Floats, NotAvailableError, Sample

LawName = Literal["normal", "rayleigh", "half-normal", "folded-normal", "rice"]

_MOST_FITTED = 2000
_FAR_FROM_ZERO = 30
_AXES = {"half-normal": 1, "folded-normal": 1, "rayleigh": 2, "rice": 2}


class Law(Struct, frozen=True):
    """A normal error about `location`, or the size of one along one axis or in a plane."""

    name: LawName
    location: float
    scale: float

    @property
    def fitted_parameters(self) -> int:
        """How many figures were taken from the data."""
        return 1 if self.name in ("rayleigh", "half-normal") else 2

    def quantile(self, share: ArrayLike) -> Floats:
        """Return the value that a share of the parts stay below."""
        from scipy.special import chdtri, chndtrix, ndtri

        shares = np.asarray(share, float)
        if (middle := self._normal_middle()) is not None:
            return np.asarray(middle + self.scale * ndtri(shares))
        axes, offset = _AXES[self.name], (self.location / self.scale) ** 2
        squares = chndtrix(shares, axes, offset) if offset else chdtri(axes, 1 - shares)
        return np.asarray(self.scale * np.sqrt(squares))

    def below(self, value: ArrayLike) -> Floats:
        """Return the share of parts below a value."""
        from scipy.special import chdtr, chndtr, ndtr

        values = np.asarray(value, float)
        if (middle := self._normal_middle()) is not None:
            return np.asarray(ndtr((values - middle) / self.scale))
        axes, offset = _AXES[self.name], (self.location / self.scale) ** 2
        squares = (values.clip(min=0) / self.scale) ** 2
        return np.asarray(chndtr(squares, axes, offset) if offset else chdtr(axes, squares))

    def _normal_middle(self) -> float | None:
        """Far from zero each law is normal to 0.002σ, and the exact functions grow slow."""
        if self.name == "normal":
            return self.location
        if self.location < _FAR_FROM_ZERO * self.scale:
            return None
        return math.hypot(self.location, self.scale) if self.name == "rice" else self.location


def fit(name: LawName, values: Floats) -> Law:
    """Fit a law. All but the normal one describe sizes of errors, which are never negative."""
    sample = Sample.of(values)
    if not sample.stdev:
        raise NotAvailableError(NO_SPREAD)
    if name == "normal":
        return Law(name, sample.mean, sample.stdev)
    if values.min() < 0:
        raise NotAvailableError(f"a value is negative, which the {name} law does not allow")
    mean_square = float(np.mean(values**2))
    location = _offset(name, values, mean_square) if name in ("folded-normal", "rice") else 0.0
    return Law(name, location, math.sqrt((mean_square - location**2) / _AXES[name]))


def _offset(name: LawName, values: Floats, mean_square: float) -> float:
    """At the likeliest fit the scale follows from the offset, which leaves one unknown."""
    from scipy.optimize import minimize_scalar
    from scipy.special import i0e

    sizes = condensed(values, _MOST_FITTED) / math.sqrt(mean_square)

    def unlikeliness(log_rest: float) -> float:
        rest = math.exp(log_rest)
        offset, variance = math.sqrt(1 - rest), rest / _AXES[name]
        product = sizes * offset / variance
        fold = np.log(i0e(product)) if name == "rice" else np.log1p(np.exp(-2 * product))
        misfit = float(np.mean((sizes - offset) ** 2 / (2 * variance) - fold))
        return misfit + _AXES[name] / 2 * math.log(variance)

    best = minimize_scalar(unlikeliness, bounds=(-30, 0), method="bounded", options={"xatol": 1e-8})
    return math.sqrt(mean_square * (1 - math.exp(best.x)))


def condensed(values: Floats, most: int) -> Floats:
    """Stand in for many values by `most` evenly spaced ones of their sorted order."""
    if len(values) <= most:
        return values
    chosen: Floats = np.sort(values)[((np.arange(most) + 0.5) * len(values) / most).astype(int)]
    return chosen
