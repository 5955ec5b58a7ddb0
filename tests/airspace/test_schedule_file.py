import json
from dataclasses import replace

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import (
    read_schedule,
    schedule_from_geojson,
    schedule_to_geojson,
    write_schedule,
)
from sectord.airspace.volumes import Volume
from sectord.errors import InputError
from tests.builders import airspace_of, box, configuration_of, hour

WEST, EAST = box(east=1 / 3), box(west=1 / 3)
SPLIT = replace(
    configuration_of(hour(1), S10=[EAST, box(lower=400, upper=412.5)], S2=WEST),
    reason="split S2: load would be 82 %",
    misses=("overload; too few positions", "balance"),
    optimal=True,
    basis="5f3a",
)
SCHEDULE = Schedule((configuration_of(S2=box()), SPLIT))


@pytest.mark.parametrize("schedule", [SCHEDULE, Schedule()])
def test_a_schedule_reads_back_exactly(schedule, tmp_path):
    write_schedule(tmp_path / "s", schedule)
    assert read_schedule(tmp_path / "s") == schedule
    assert json.loads((tmp_path / "s").read_text()) == schedule_to_geojson(schedule)


def test_equal_schedules_give_equal_bytes():
    turned = Volume(shapely.Polygon(WEST.polygon.exterior.coords[:0:-1]), 200.0, 400.0)
    same = Schedule(
        (SCHEDULE.configurations[0], replace(SPLIT, sectors={"S2": (turned,), "S10": SPLIT.sectors["S10"]}))
    )
    assert same == SCHEDULE
    assert json.dumps(schedule_to_geojson(same)) == json.dumps(schedule_to_geojson(SCHEDULE))


def test_properties_are_flat_and_rings_wind_anticlockwise():
    feature = schedule_to_geojson(SCHEDULE)["features"][1]
    assert (
        feature["properties"].items()
        >= {
            "sector": "S2",
            "start": "2024-06-01T13:00:00Z",
            "end": "2024-06-01T14:00:00Z",
            "lower": 200,
            "upper": 400,
        }.items()
    )
    assert not any(isinstance(value, list | dict) for value in feature["properties"].values())
    assert shapely.geometry.shape(feature["geometry"]).exterior.is_ccw


def foreign(**changes):
    properties = {
        "sector": 7,
        "start": "2024-06-01T14:00:00+02:00",
        "end": "2024-06-01 13:00",
        "lower": 200,
        "upper": 400,
    }
    parts = shapely.MultiPolygon([box(east=1).polygon, box(west=3).polygon])
    return {
        "type": "Feature",
        "properties": properties | changes,
        "geometry": shapely.geometry.mapping(parts),
    }


def test_a_foreign_schedule_reads_too():
    assert schedule_from_geojson(foreign()) == Schedule(
        (configuration_of(**{"7": [box(east=1), box(west=3)]}),)
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"sector": None}, 'no property "sector"'),
        ({"start": "noon"}, "not an ISO 8601 time"),
        ({"end": "2024-06-01"}, "must end after"),
    ],
)
def test_a_bad_feature_is_named(changes, cause):
    with pytest.raises(InputError, match=rf"^plan\.geojson, feature 2.*{cause}"):
        schedule_from_geojson([foreign(), foreign(**changes)], name="plan.geojson")


@given(st.floats(176.1, 179.9), st.floats(180.1, 189), st.floats(-60, 60))
def test_a_sector_across_the_180th_meridian_is_cut_in_the_file_and_whole_in_memory(west, east, south):
    notched = [
        (west, south),
        (east, south + 0.3),
        (east, south + 3),
        (west, south + 2.7),
        (180.05, south + 1.5),
    ]
    hole = shapely.box(179.99, south + 0.35, 180.01, south + 0.4).exterior
    schedule = Schedule(
        (
            configuration_of(
                A=Volume(shapely.Polygon(notched, [hole]), 0, 100), B=box(east, south, 190, south + 3)
            ),
        )
    )
    document = json.loads(json.dumps(schedule_to_geojson(schedule)))
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in document["features"]]
    assert [len(shapely.get_parts(shape)) for shape in shapes] == [3, 1]
    assert abs(shapely.get_coordinates(shapes)[:, 0]).max() == 180
    assert schedule_from_geojson(document) == schedule


def test_longitudes_are_counted_as_the_airspace_counts_them():
    schedule = Schedule((configuration_of(A=box(181, 0, 185, 1)),))
    assert (
        schedule_from_geojson(schedule_to_geojson(schedule), airspace=airspace_of(box(175, 0, 185, 1)))
        == schedule
    )
