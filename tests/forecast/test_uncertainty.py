import numpy as np
import pytest
from pydantic import ValidationError

from sectord.forecast.draws import stratified_draws
from sectord.forecast.uncertainty import Errors
from sectord.settings.uncertainty import UncertaintySettings


def test_errors_shrink_as_a_flight_comes_closer():
    minutes_ahead = np.array([600, 180, 100, 20, 10, 0, -5])
    errors = Errors.ahead(60.0 * minutes_ahead, UncertaintySettings())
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
