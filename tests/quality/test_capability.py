"""Capability, fitted laws and the tests that flag, against published examples and SciPy."""

import numpy as np
import pytest
from scipy import stats

from station.quality.capability import Specification, capability
from station.quality.laws import Law, fit
from station.quality.process_study import has_natural_zero, study
from station.quality.sample import Sample
from station.quality.screening import Classes, Ordered, fit_test, grubbs, pooled
from tests.support.cases import each_case, load_cases

CASES = {case["id"]: case for case in load_cases("statistics")}
RINGS = np.ravel(CASES["pistonrings-xbar-r"]["inputs"]["subgroups_mm"])


@each_case("statistics", "pistonrings-capability")
def test_indices_with_intervals(case):
    found = capability(RINGS, Specification(case["inputs"]["lsl"], case["inputs"]["usl"], 74), 5)
    for name, figure in case["expected"].items():
        index, _, end = name.partition("_")
        ours = found.intervals[index][end == "high"] if end else getattr(found, index)
        assert ours == pytest.approx(figure, **case["tolerance"]), name
    assert (found.n, found.estimator) == (125, "R-bar/d2")
    assert found.cpm == pytest.approx(0.1 / 6 / np.hypot(0.009785, 0.001176), rel=1e-4)


@each_case("statistics", "strd")
def test_a_large_offset_costs_no_digits(case):
    given, expected = case["inputs"], case["expected"]
    values = given.get("values") or [given["first"], *given["then_pair"] * given["pair_repeats"]]
    found = Sample.of(values)
    assert found.n == expected["n"]
    assert found.mean == pytest.approx(expected["mean"], abs=case["tolerance"]["mean"])
    assert found.stdev == pytest.approx(expected["s"], abs=case["tolerance"]["s"])


@each_case("statistics", "runout-rayleigh", "form-half-normal")
def test_the_percentile_method(case):
    values, limits = (
        case["inputs"]["values_um"],
        Specification(0, case["inputs"]["usl_um"], None, True),
    )
    name, law = case["id"].split("-", 1)
    found = study(values, limits, name={"form": "face.flatness"}.get(name, name)).capability
    ours = dict(zip(("x0135", "x50", "x99865"), found.percentiles, strict=True))
    ours |= {"scale": found.law.scale, "ppk": found.ppk, "ppm_above": found.ppm_above}
    ours["ppk_if_taken_as_normal"] = capability(values, limits).ppk
    expected = case["expected"]
    assert {name: ours[name] for name in expected} == pytest.approx(expected, **case["tolerance"])
    assert (found.distribution, found.pp, found.cpk) == (law, None, None)
    assert "natural zero" in found.not_available["pp"]
    low, high = found.intervals["ppk"]
    assert 0.7 * found.ppk < low < found.ppk < high < 1.4 * found.ppk


@pytest.mark.parametrize(
    ("name", "peer"), [("rice", stats.rice), ("folded-normal", stats.foldnorm)]
)
def test_a_law_with_an_offset_is_fitted_as_scipy_fits_it(name, peer):
    values = peer.rvs(2, scale=3, size=200, random_state=3)
    shape, _, scale = peer.fit(values, 2, floc=0, scale=3)
    law = fit(name, values)
    assert (law.location, law.scale) == pytest.approx((shape * scale, scale), rel=1e-3)
    assert law.quantile(0.99865) == pytest.approx(peer.ppf(0.99865, shape, 0, scale), rel=1e-3)
    assert law.below(7) == pytest.approx(peer.cdf(7, shape, 0, scale), rel=1e-3)


def test_far_from_zero_the_percentiles_still_agree_with_scipy():
    shares = [0.00135, 0.5, 0.99865]
    assert Law("rice", 31, 1).quantile(shares) == pytest.approx(
        stats.rice.ppf(shares, 31), abs=2e-3
    )


def test_runout_with_an_offset_is_not_forced_into_rayleighs_law():
    values = stats.rice.rvs(5, size=100, random_state=1)
    found = study(values, Specification(None, 12, natural_zero=True), name="runout")
    assert (found.capability.distribution, found.fit.rejected) == ("rice", False)


def test_a_natural_zero_is_known_by_the_results_own_name():
    assert has_natural_zero("hub.radial_runout", 0)
    assert not has_natural_zero("runout.size", None)
    assert not has_natural_zero("position", -0.1)


@pytest.mark.parametrize(
    ("values", "limits", "reason"),
    [
        ([], (0, 9), "too few values: 0"),
        ([1], (0, 9), "too few values: 1"),
        ([0.1] * 7, (0, 9), "all the same"),
        ([1, 2, 3], (0, 9), "too few subgroups of 2"),
        ([1, 1, 2, 2], (0, 9), "no subgroup has any spread"),
        ([1, 2, 2, 4], (None, None), "no limits"),
    ],
)
def test_an_index_that_cannot_be_had_has_a_reason(values, limits, reason):
    found = capability(values, Specification(*limits), 2)
    assert (found.cp, found.cpk) == (None, None)
    assert reason in found.not_available["cpk"]


def test_one_limit_gives_only_its_side_which_may_be_negative():
    found = capability([1, 2, 3], Specification(lower=5))
    assert (found.pp, found.ppk, found.outside) == (None, -1, 3)


@each_case("statistics", "pistonrings-anderson")
def test_anderson_darling(case):
    found, expected = study(RINGS, Specification()).fit, case["expected"]
    assert (found.test, found.rejected) == ("Anderson-Darling", False)
    ours = found.statistic, found.p
    assert ours == pytest.approx((expected["a2"], expected["p"]), **case["tolerance"])


def test_a_coarse_gauge_does_not_make_normal_parts_look_otherwise():
    random = np.random.default_rng(0)

    def rejected(values):
        return fit_test(Ordered(values), fit("normal", values)).rejected

    normal = [rejected(random.normal(25, 0.0015, 300).round(3)) for _ in range(100)]
    assert sum(normal) <= 10
    assert rejected(random.exponential(0.002, 300).round(3))


@each_case("statistics", "handbook-chi2")
def test_the_end_classes_are_pooled(case):
    counts = np.array(case["inputs"]["counts"], float)
    classes = Classes(11.915 + 0.01 * np.arange(10), counts)
    observed, _ = pooled(classes, Law("normal", 11.9602, 0.015334))
    assert observed.tolist() == case["expected"]["pooled_counts"]


@each_case("statistics", "nist-grubbs")
def test_an_outlier_is_flagged_and_still_counts(case):
    values, expected = case["inputs"]["values"], case["expected"]
    found = study(values, Specification())
    (flagged,) = found.outliers
    figures = expected["outlier"], expected["g"], expected["critical"]
    assert (flagged.value, flagged.g, flagged.critical) == pytest.approx(
        figures, **case["tolerance"]
    )
    assert (flagged.g > 3) == expected["flagged_by_3s_rule"]
    assert found.capability.mean == pytest.approx(np.mean(values))


def test_several_outliers_keep_their_numbers():
    values = np.array([90.0, -40, *[1, 2, 3] * 9, 20, 2])
    assert [(one.number, one.value) for one in grubbs(values)] == [(1, 90), (2, -40), (30, 20)]
