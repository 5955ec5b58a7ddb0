import json
import tomllib
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from sectord.centre.load import load_airspace
from sectord.service.centre import Centre
from sectord.service.intake.ingest import accept_forecast
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.windows import HOUR, Window
from sectord_sim.day import Day
from tests.builders import NOON, airspace_of, box, busy_traffic
from tests.schemes import Files, rows_of
from tests.traffic.samples import flights_of

pytestmark = pytest.mark.slow

PERIOD = Window(NOON, NOON + 8 * HOUR)


def store_forecasts(url, traffic, airspace, **tables):
    day = Day(traffic, airspace, PERIOD, Settings(service={"horizon_hours": 3}, **tables))
    forecaster = day.forecaster()
    with closing(Database(url)) as database:
        centre = Centre(database, airspace, day.settings)
        for now in np.arange(NOON - 3 * HOUR, PERIOD.end + HOUR, 900).tolist():
            forecast = forecaster.issue(now)
            accept_forecast(centre, forecast.traffic, now, period=forecast.period)


def measured(run, url):
    answer = json.loads(run("errors", "--database", url, "--json").stdout)
    return {row["lead_minutes"]: row for row in answer["leads"]}, answer["settings"]


@pytest.mark.parametrize("source", ["assumed", "measured"])
def test_the_errors_of_a_simulated_world_are_found_again(run, sqlite, source):
    store_forecasts(
        sqlite,
        busy_traffic((150,) * 8),
        airspace_of(box(south=-1.5, north=1.5, upper=450)),
        simulation={"errors": source},
    )
    rows, pasted = measured(run, sqlite)
    for true in Settings().uncertainty.table(source):
        found = rows[true.lead_minutes]
        assert found["time_error_minutes"] == pytest.approx(true.time_error_minutes, rel=0.2)
        assert abs(found["mean_lateness_minutes"] - true.mean_lateness_minutes) < true.time_error_minutes / 5
        assert found["sideways_error_nm"] == pytest.approx(true.sideways_error_nm, rel=0.2)
        for share in ("wrong_level_share", "shared_share"):
            assert found[share] == pytest.approx(getattr(true, share), abs=0.07)
        for share in ("cancelled_share", "late_share"):
            assert found[share] == pytest.approx(getattr(true, share), abs=0.008)
    table = Settings(**tomllib.loads(pasted)).uncertainty.table()
    assert [row.time_error_minutes for row in table] == [row["time_error_minutes"] for row in rows.values()]


def test_entry_lists_tell_of_lateness_and_not_of_places(run, database_url, tmp_path):
    files = Files(tmp_path)
    late = {"errors": "measured", "measured": [{"lead_minutes": 10, "mean_lateness_minutes": 7}]}
    airspace = load_airspace(files.blocks, files.settings())
    store_forecasts(database_url, flights_of(rows_of(0, 480, A1=6)), airspace, uncertainty=late)
    row = measured(run, database_url)[0][60]
    assert (row["flights"], row["mean_lateness_minutes"], row["time_error_minutes"]) == (144, 7, 0)
    assert "sideways_error_nm" not in row
    assert "[[uncertainty.measured]]\nlead_minutes = 60" in run("errors", "--database", database_url).stdout


def test_with_too_few_flights_it_says_so(run, sqlite):
    store_forecasts(sqlite, busy_traffic((5,) * 8), airspace_of())
    result = run("errors", "--database", sqlite)
    assert (result.exit_code, "too few flights" in result.stderr) == (1, True)
    assert "Flights" in result.stdout
    assert "[uncertainty]" not in result.stdout


def test_a_mistyped_database_is_not_made(run, tmp_path):
    result = run("errors", "--database", f"sqlite:///{tmp_path}/typo.db")
    assert (result.exit_code, "no such database" in result.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []


def test_a_flight_on_the_lists_of_two_blocks_counts_once_against_a_whole_list_of_what_flew(
    run, sqlite, tmp_path
):
    files, rows = Files(tmp_path), [(f"F{n}", NOON + n) for n in range(100)]
    with closing(Database(sqlite)) as database:
        centre = Centre(database, files.airspace(), files.settings())
        for block, after in (("A1", 0), ("B1", 300)):
            listed = flights_of((name, block, at + after, at + after + 300) for name, at in rows)
            accept_forecast(centre, replace(listed, only_blocks=(block,)), NOON - HOUR)
        accept_forecast(
            centre, flights_of((name, "A1", at + 120, at + 600) for name, at in rows), NOON + HOUR
        )
    row = measured(run, sqlite)[0][60]
    assert (row["flights"], row["cancelled"], row["mean_lateness_minutes"]) == (100, 0, 2)
