import math

import pandas as pd
import pytest

from sectord_sim.study.results import Estimate, summary_rows


def estimate(days, values):
    return Estimate.of(pd.DataFrame({"day": list(days), "value": values}), "value")


def test_the_interval_of_one_day_is_over_its_seeds():
    # A standard deviation of 2, and Student's t is 4.303 for two degrees of freedom.
    found = estimate("aaa", [60, 62, 64])
    assert (found.mean, found.half_width) == pytest.approx((62, 4.303 * 2 / math.sqrt(3)), abs=1e-3)


def test_with_several_days_more_seeds_do_not_narrow_the_interval():
    assert estimate("aabbcc", [59, 61, 62, 62, 63, 65]) == estimate("abc", [60, 62, 64])


def test_a_single_run_has_no_interval():
    assert f"{estimate('a', [60]):.1f}" == "60.0"
    assert f"{estimate('aaa', [60, 62, 64]):.1f}" == "62.0 ± 5.0"


def test_the_summary_has_the_excess_and_the_overloads_that_were_expected():
    run = {"day": "a", "settings": "usual", "error": "", "sector_hours": 9, "mean_revisions": 0}
    figures = {"overloaded_share": 0.1, "sector_windows": 40}
    centre = run | figures | {"airspace": "centre", "excess": 12, "expected_overloaded": 2}
    assert summary_rows(pd.DataFrame([centre, run | figures | {"airspace": "free"}])) == (
        [
            "Airspace",
            "Settings",
            "Runs",
            "Sector-hours",
            "Excess",
            "Overloaded",
            "Expected overloaded",
            "Revisions",
        ],
        [
            ["centre", "usual", "1", "9.0", "12.0", "10.0%", "5.0%", "0.0"],
            ["free", "usual", "1", "9.0", "-", "10.0%", "-", "0.0"],
        ],
    )
