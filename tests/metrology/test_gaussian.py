"""The Gaussian filter, against its stated gain and a plain weighted mean."""

import numpy as np
import pytest

from station.metrology.gaussian import smooth_closed, smooth_open
from tests.support.cases import each_case


@each_case("gears", "gears-gaussian")
def test_a_wave_keeps_its_share_on_open_and_closed_profiles(case):
    cutoff, along = case["inputs"]["cutoff_mm"], np.arange(4000) * 0.005
    for length, gain in zip(
        case["inputs"]["wavelengths_mm"], case["expected"]["gain"], strict=True
    ):
        wave = np.cos(2 * np.pi * along / length)
        expected = pytest.approx(gain * wave[200:-200], abs=case["tolerance"]["gain"])
        assert smooth_open(wave, 0.005, cutoff)[200:-200] == expected
        assert smooth_closed(wave, 20 / cutoff)[200:-200] == expected


@pytest.mark.parametrize(("count", "reach"), [(2, 5), (9, 30), (57, 8), (120, 8), (64, 40)])
def test_the_ends_are_a_weighted_mean_about_the_fitted_line(count, reach):
    along = np.arange(count)
    heights = np.random.default_rng(count).normal(size=count) + 3 * along
    line = np.polyval(np.polyfit(along, heights, 1), along)
    weights = np.exp(-np.pi * ((along[:, None] - along) / (0.4697 * reach)) ** 2)
    expected = line + weights @ (heights - line) / weights.sum(axis=1)
    assert smooth_open(heights, 1, reach) == pytest.approx(expected, abs=1e-4)
