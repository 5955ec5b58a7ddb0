import numpy as np
import pytest

import sectord
from sectord.windows import format_time
from tests.builders import NOON
from tests.schemes import CENTRE, Files, rows_of
from tests.traffic.samples import flights_of

EXACT = {"near_time_error_minutes": 0, "far_time_error_minutes": 0, "cancelled_share": 0, "late_share": 0}


def first_row(tmp_path, rows, centre=CENTRE, **errors):
    files = Files(tmp_path, centre)
    settings = files.settings(uncertainty=EXACT | errors)
    return sectord.plan(flights_of(rows), files.blocks, settings, sectors=1, lead=180).sectors().iloc[0]


@pytest.mark.parametrize(("count", "chance"), [(10, 0), (11, 0.9**11), (12, 0.9**12 + 1.2 * 0.9**11)])
def test_a_count_passes_its_capacity_if_enough_flights_come(tmp_path, count, chance):
    row = first_row(tmp_path, rows_of(0, 20, A1=count), cancelled_share=0.1)
    assert row.overload_chance == pytest.approx(chance, abs=0.08 * bool(chance))
    assert "crowding_chance" not in row


def test_a_flight_at_the_end_of_a_count_is_in_it_half_of_the_time(tmp_path):
    rows = [(f"F{n}", "A1", NOON + 500 + n, NOON + 1500) for n in range(10)]
    rows.append(("last", "A1", NOON + 1200, NOON + 1500))
    row = first_row(tmp_path, rows, near_time_error_minutes=1, far_time_error_minutes=1)
    assert row.overload_chance == pytest.approx(0.5, abs=0.08)


def test_a_declared_occupancy_has_its_chance(tmp_path):
    centre = CENTRE.replace('"C1"], capacity = 30 }', '"C1"], capacity = 30, occupancy = 2 }', 1)
    rows = [(f"F{n}", block, NOON + n, NOON + 300) for n in range(3) for block in ("A1", "B1")]
    assert first_row(tmp_path, rows, centre, cancelled_share=0.2).crowding_chance == pytest.approx(
        0.512, abs=0.08
    )


def planned(files, rows, errors=EXACT, **keywords):
    return sectord.plan(flights_of(rows), files.blocks, files.settings(uncertainty=errors), **keywords)


def test_a_sector_that_is_just_full_is_split_only_where_errors_are_allowed_for(tmp_path):
    files, rows = Files(tmp_path), rows_of(0, 120, A1=5, C1=5)
    late = EXACT | {"near_time_error_minutes": 10, "far_time_error_minutes": 10}
    certain, unsure = planned(files, rows), planned(files, rows, late, lead=180)
    assert (certain.total["sector_hours"], certain.total["excess"]) == (pytest.approx(2), 0)
    assert unsure.total["sector_hours"] > 3


def test_a_published_scheme_outlasts_a_minute_of_noise(tmp_path):
    files, errors = Files(tmp_path), {"errors": "measured"}
    rows = rows_of(0, 60, A1=2) + rows_of(60, 140, A1=6, C1=6) + rows_of(140, 240, A1=2)
    period = {"start": format_time(NOON), "end": format_time(NOON + 4 * 3600), "lead": 60}
    first = planned(files, rows, errors, **period)

    def opened(result):
        return result.sectors()[["start", "sector"]].to_numpy().tolist()

    assert first.total["changes"] == 2
    for seed in range(4):
        noise = np.random.default_rng(seed).normal(0, 60, len(rows)).round()
        noisy = [
            (name, block, a + off, b + off) for (name, block, a, b), off in zip(rows, noise, strict=True)
        ]
        assert opened(planned(files, noisy, errors, previous=first, **period)) == opened(first)
