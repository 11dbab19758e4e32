"""The minimum-zone circle of 36,000 points, beside that of 3,600."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks._harness import Figure, interleaved
from station.metrology.form.circles import circle_of_points, circle_of_readings

PROFILES = 5


def measure(_: Path) -> Iterator[Figure]:
    """Each profile is off centre, and has lobes and noise of its own."""
    for name, coordinates in (("readings", False), ("coordinates", True)):
        many, few = _timer(36_000, coordinates), _timer(3_600, coordinates)
        few()
        ours, floor = interleaved(many, few)
        title = f"Minimum-zone circle, 36,000 {name}"
        yield Figure(title, "ms", ours, floor, "3,600 points", at_most=15)


def _timer(count: int, coordinates: bool) -> Callable[[], float]:
    random, angles = np.random.default_rng(0), np.linspace(0, 2 * np.pi, count, endpoint=False)
    waves = np.cos(np.outer(angles, range(1, 9)) + random.uniform(0, 6, (PROFILES, 1, 8)))
    profiles = 20 + waves @ np.geomspace(0.01, 0.0005, 8) + random.normal(0, 2e-4, waves.shape[:2])
    clouds = profiles[..., None] * np.column_stack([np.cos(angles), np.sin(angles)])

    def timed() -> float:
        start = time.perf_counter()
        for radii, points in zip(profiles, clouds, strict=True):
            if coordinates:
                circle_of_points(points, "minimum-zone")
            else:
                circle_of_readings(angles, radii, "minimum-zone")
        return (time.perf_counter() - start) / PROFILES * 1000

    return timed
