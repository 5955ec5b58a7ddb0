import numpy as np
import pytest
from pydantic import ValidationError
from scipy.special import ndtri

from sectord.forecast.draws import stratified_draws
from sectord.forecast.uncertainty import Errors
from sectord.forecast.worlds import Worlds
from sectord.settings.errors import ErrorsAtLead
from sectord.settings.uncertainty import UncertaintySettings


def test_errors_shrink_as_a_flight_comes_closer():
    minutes_ahead = np.array([600, 180, 100, 20, 10, 0, -5])
    errors = Errors.ahead(60.0 * minutes_ahead, UncertaintySettings().table())
    assert errors.time / 60 == pytest.approx([15, 15, 9, 3, 1.5, 0, 0])
    assert errors.wrong_level == pytest.approx(0.15 * np.array([180, 180, 100, 20, 10, 0, 0]) / 180)
    assert errors.cancelled[[0, -1]] == pytest.approx([0.02, 0])


@pytest.mark.parametrize("values", [{"near_minutes": 180}, {"near_time_error_minutes": 16}])
def test_errors_that_would_grow_are_refused(values):
    with pytest.raises(ValidationError, match=next(iter(values))):
        UncertaintySettings(**values)


def test_a_flight_has_one_draw_in_each_stratum():
    draws = stratified_draws(["A", "B", "C"], seed=0, kinds=2, outcomes=5)
    assert draws.shape == (2, 5, 3)
    assert (np.sort(np.floor(5 * draws), axis=1) == np.arange(5)[:, None]).all()


def test_a_flights_draws_depend_on_its_id_and_the_seed_alone():
    alone = stratified_draws(["B"], 0, 2, 4)[..., 0]
    assert np.array_equal(stratified_draws(["A", "B"], 0, 2, 4)[..., 1], alone)
    assert not np.array_equal(stratified_draws(["B"], 1, 2, 4)[..., 0], alone)


@pytest.mark.parametrize(
    ("lead", "mean", "deviation", "usual"),
    [(20, 0.4, 6, (-5, 6)), (60, 5.7, 21, (-15, 38)), (180, 16, 25, (-11, 69))],
)
def test_measured_lateness_has_the_bias_the_spread_and_the_tails_of_the_sample(lead, mean, deviation, usual):
    errors = Errors.ahead(np.array([60.0 * lead]), UncertaintySettings(errors="measured").table())
    minutes = errors.seconds_late(ndtri(np.linspace(0, 1, 5002)[1:-1, None])) / 60
    assert (minutes.mean(), minutes.std()) == pytest.approx((mean, deviation), abs=0.1)
    assert np.percentile(minutes, [5, 95]) == pytest.approx(usual, abs=0.5)


def test_a_feed_with_few_but_large_corrections_keeps_its_percentiles():
    row = ErrorsAtLead(
        lead_minutes=20, mean_lateness_minutes=0.5, time_error_minutes=6, usual_lateness_minutes=(0, 0)
    )
    draws = ndtri(np.array([[0.06], [0.5], [0.94]]))
    assert Errors.ahead(np.array([1200.0]), [row]).seconds_late(draws) / 60 == pytest.approx(0, abs=0.2)


def test_percentiles_that_contradict_the_spread_give_way_to_it():
    row = ErrorsAtLead(lead_minutes=20, time_error_minutes=1, usual_lateness_minutes=(30, 90))
    minutes = (
        Errors.ahead(np.array([1200.0]), [row]).seconds_late(ndtri(np.linspace(0, 1, 5002)[1:-1, None])) / 60
    )
    assert (minutes.mean(), minutes.std()) == pytest.approx((0, 1), abs=0.01)


def test_only_flights_of_one_hour_share_their_lateness():
    errors = Errors.ahead(np.full(3, 1200.0), [ErrorsAtLead(lead_minutes=20, shared_share=0.6)])
    draws = Worlds.draw(["A", "B", "C"], np.array([0.0, 3000.0, 4000.0]), errors, seed=0).draws
    assert np.corrcoef(draws.T)[0] == pytest.approx([1, 0.6, 0], abs=0.15)


def test_leads_that_do_not_rise_are_refused():
    with pytest.raises(ValidationError, match="a longer lead_minutes"):
        UncertaintySettings(measured=[{"lead_minutes": 60}, {"lead_minutes": 20}])
