import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sectord.forecast.levels import level_chances
from sectord.forecast.uncertainty import Errors, Uncertainty
from sectord.settings.uncertainty import UncertaintySettings
from sectord.workload.passages import find_passages
from tests.builders import airspace_of, eastbound, traffic_of


@pytest.mark.parametrize("source", ["assumed", "measured"])
@pytest.mark.parametrize("minutes_ahead", [20, 35, 60, 150])
def test_the_outcomes_of_steady_traffic_bring_as_many_flights_to_a_window_as_really_come(
    source, minutes_ahead
):
    model, random = UncertaintySettings(errors=source), np.random.default_rng(0)
    real = np.arange(0, 8 * 3600, 0.1)
    due = real - Errors.ahead(real, model.table()).seconds_late(random.normal(size=len(real)))
    errors = Uncertainty(model, issued=np.zeros(len(due))).errors(due)
    minutes = (due + errors.seconds_late(random.normal(size=len(due)))) / 60 - minutes_ahead
    assert np.count_nonzero((minutes >= 0) & (minutes < 60)) == pytest.approx(36_000, rel=0.015)


rows = st.fixed_dictionaries(
    {
        "lead_minutes": st.sampled_from([0.1, 20, 60, 10_000]),
        "mean_lateness_minutes": st.sampled_from([-180, 0, 5, 180]),
        "time_error_minutes": st.sampled_from([0, 0.01, 20, 180]),
        "usual_lateness_minutes": st.sampled_from([None, (0, 0), (-5, 60)]),
    }
)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(rows, min_size=1, max_size=2, unique_by=lambda row: row["lead_minutes"]))
def test_any_table_gives_a_lateness_and_none_to_flights_that_have_entered(table):
    model = UncertaintySettings(errors="measured", measured=sorted(table, key=lambda r: r["lead_minutes"]))
    due = np.array([-60.0, *np.geomspace(1, 1e6, 200)])
    seconds = Uncertainty(model, issued=np.zeros(len(due))).errors(due).seconds_late(np.array([[-2], [2]]))
    assert np.isfinite(seconds).all()
    assert not seconds[:, 0].any()


def chances_at(levels, wrong):
    traffic = traffic_of(*(eastbound(f"F{number}", level=level) for number, level in enumerate(levels)))
    return level_chances(find_passages(traffic, airspace_of()), np.full(len(levels), wrong))


def test_a_forecast_that_is_one_level_blurred_turns_out_at_that_level():
    lower, higher = chances_at([330] * 2 + [350] * 6 + [370] * 2, wrong=0.4)
    assert lower == pytest.approx([0] * 8 + [1] * 2, abs=0.1)
    assert higher == pytest.approx([1] * 2 + [0] * 8, abs=0.1)


def test_rare_wrong_levels_go_either_way():
    assert np.array(chances_at([330, 350, 350], wrong=0.02)) == pytest.approx(0.01)


def test_flights_that_stay_outside_go_either_way():
    assert np.array(chances_at([10, 10], wrong=0.4)) == pytest.approx(0.2)
