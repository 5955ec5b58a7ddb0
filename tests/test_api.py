import colorsys
import json
import re
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

import sectord
from tests.builders import airspace_of, busy_traffic, write_airspace, write_traffic

MANUAL = (Path(__file__).parents[1] / "docs" / "python.md").read_text("utf-8")
QUICK = sectord.Settings(planner={"effort": 0.05})


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_traffic(tmp_path / "traffic.csv", busy_traffic((50,)))
    write_airspace(tmp_path / "airspace.geojson", airspace_of())
    names = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], names)
    assert names["scored"].total == names["result"].total
    assert names["result"].total["faults"] == 0


def test_what_is_offered_exists_and_is_in_the_manual():
    for name in sectord.__all__:
        assert getattr(sectord, name).__name__ == name
        assert f"`{name}" in MANUAL
    assert not hasattr(sectord, "plan_windows")


def test_a_result_serves_as_a_schedule_and_a_datetime_as_a_time():
    traffic, airspace, shares = busy_traffic((10,)), airspace_of(), []
    period = {"start": datetime(2024, 6, 1, 12, tzinfo=UTC), "end": "2024-06-01T15:00+02:00"}
    result = sectord.plan(traffic, airspace, **period, progress=shares.append)
    again = sectord.plan(traffic, airspace, **period, previous=result)
    total = sectord.evaluate(traffic, airspace, again, **period, against=result).total
    assert (total["windows"], total["faults"], total["revised"], shares[-1]) == (1, 0, 0, 1)


def test_half_a_period_is_refused():
    with pytest.raises(sectord.InputError, match="start and end go together"):
        sectord.plan(busy_traffic((1,)), airspace_of(), start="2024-06-01T12:00Z")


@pytest.fixture(scope="module")
def day(tmp_path_factory):
    folder = tmp_path_factory.mktemp("day")
    traffic = write_traffic(folder / "traffic.csv", busy_traffic((60, 30)))
    airspace = write_airspace(folder / "airspace.geojson", airspace_of())
    result = sectord.plan(traffic, str(airspace), QUICK)
    result.save(folder / "schedule.geojson")
    return SimpleNamespace(
        traffic=traffic, airspace=airspace, schedule=folder / "schedule.geojson", result=result
    )


def points_in_metres(path):
    frame = pd.read_csv(path)
    points = gpd.points_from_xy(frame.pop("longitude"), frame.pop("latitude"), crs=4326)
    return gpd.GeoDataFrame(frame.assign(lateness=0), geometry=points).to_crs(3857)


@pytest.mark.parametrize(
    ("table", "shapes"),
    [
        (pd.read_csv, lambda path: json.loads(path.read_text())),
        (lambda path: [path], gpd.read_file),
        (points_in_metres, lambda path: gpd.read_file(path).to_crs(3857)),
    ],
    ids=["a data frame and dictionaries", "GeoDataFrames", "projected GeoDataFrames"],
)
def test_objects_of_a_notebook_are_taken_as_they_are(day, table, shapes):
    given = table(day.traffic), shapes(day.airspace)
    scored = sectord.evaluate(*given, shapes(day.schedule))
    assert scored.total["faults"] == 0
    assert scored.sectors().load.tolist() == pytest.approx(day.result.sectors().load.tolist(), abs=0.002)
    again = sectord.plan(*given, QUICK, previous=shapes(day.schedule))
    assert again.total["sector_hours"] == day.result.total["sector_hours"]


@pytest.mark.parametrize(
    "wrong", [3.5, object(), np.zeros((2, 2)), [1, 2], {"a": 1}], ids=lambda v: type(v).__name__
)
@pytest.mark.parametrize(
    "name",
    ["traffic", "airspace", "settings", "previous", "repertoire", "sectors", "progress", "start", "cold"],
)
def test_an_argument_of_another_type_is_an_input_error(day, name, wrong):
    with pytest.raises(sectord.InputError):
        sectord.plan(**{"traffic": day.traffic, "airspace": day.airspace, name: wrong})


def test_the_table_and_the_saved_schedule_have_each_sectors_load(day):
    table, window = day.result.sectors(), day.result.windows[0]
    first = table[table.start == pd.Timestamp("2024-06-01T12:00Z")].set_index("sector")
    assert (len(table), str(table.end.dt.tz)) == (day.result.total["sector_hours"], "UTC")
    assert (3600 * first.load).to_dict() == pytest.approx(window["workload"], abs=0.3)
    saved = gpd.read_file(day.schedule).drop_duplicates(["start", "sector"])
    assert sorted(saved.load) == sorted(table.load)


def test_a_result_draws_itself_and_names_stay_text(day):
    document = json.loads(json.dumps(day.result.to_geojson()).replace('"S1"', '"<b>&"'))
    scored = sectord.evaluate(day.traffic, day.airspace, document, sectord.Settings(limits={"load": 0.3}))
    picture = ElementTree.fromstring(scored._repr_html_())
    bars = picture.findall("{*}rect")
    assert len(bars) == len(scored.sectors())
    assert sum(bar.get("fill") == "#c62828" for bar in bars) == scored.total["overloaded"] > 0
    assert "<b>&" in [text.text for text in picture.findall("{*}text")]
    assert len(picture.findall(".//{*}path")) >= scored.windows[0]["sectors"]


def test_a_result_prints_its_hours_to_two_places():
    period = {"start": "2024-06-01T12:00Z", "end": "2024-06-01T12:20Z"}
    result = sectord.plan(busy_traffic((10,)), airspace_of(), **period)
    assert repr(result) == "<Result: 1 window, 0.33 sector-hours>"


def test_no_sector_within_its_limit_is_drawn_in_a_shade_of_red(day):
    bars = ElementTree.fromstring(day.result._repr_html_()).findall("{*}rect")
    hues = [360 * colorsys.rgb_to_hsv(*bytes.fromhex(bar.get("fill")[1:]))[0] for bar in bars]
    assert len(set(hues)) == day.result.sectors().sector.nunique() > 1
    assert 30 < min(hues) < max(hues) < 300


def test_a_simulated_day_is_scored_on_the_real_traffic(day):
    settings = sectord.Settings(planner=QUICK.planner, simulation={"forecast_minutes": 60, "lead_hours": 1})
    simulated = sectord.simulate(pd.read_csv(day.traffic), day.airspace, settings)
    scored = sectord.evaluate(day.traffic, day.airspace, simulated)
    assert scored.total.items() <= simulated.total.items()
    assert simulated.windows[0]["overload_chance"].keys() == simulated.windows[0]["workload"].keys()
