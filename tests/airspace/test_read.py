import gzip
import json

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from sectord.airspace.read import airspace_from_geojson, airspace_to_geojson, read_airspace, read_blocks
from sectord.errors import InputError, InputWarning, TooLargeError
from sectord.settings.input import InputSettings
from tests.builders import box


def ring(west=0, south=-1, east=4, north=1):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def feature(*rings, kind="Polygon", **properties):
    properties = {"name": "A", "lower": 200, "upper": 400, **properties}
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": list(rings or [ring()])},
    }


def collection(*features, **members):
    return {"type": "FeatureCollection", "features": list(features), **members}


@pytest.mark.parametrize(
    "document",
    [
        feature(),
        collection(feature(ring()[::-1])),
        collection(feature([[*corner, 1200] for corner in ring()])),
        collection(feature(ring()[1:])),
        collection(feature([ring()], kind="MultiPolygon")),
        collection(feature(lower=None, upper=None, MIN_FL="FL200", Max_FL=400)),
        collection(feature(), crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}),
    ],
)
def test_every_spelling_gives_the_very_same_airspace(document, tmp_path):
    (tmp_path / "a").write_bytes(gzip.compress(json.dumps(document).encode("utf-16")))
    airspace = read_airspace(tmp_path / "a")
    assert (airspace.name, airspace.volumes) == ("A", (box(),))
    assert shapely.get_coordinates(airspace.volumes[0].polygon).tolist() == ring()


def test_holes_and_floors_are_kept_there_and_back():
    airspace = airspace_from_geojson(
        collection(feature(ring(), ring(1, -0.5, 2, 0.5)), feature(ring(4, -1, 6, 1), lower=300))
    )
    assert [(volume.polygon.area, volume.lower) for volume in airspace.volumes] == [(7, 200), (4, 300)]
    assert airspace_from_geojson(airspace_to_geojson(airspace)) == airspace


@pytest.mark.parametrize(
    "document",
    [
        feature(ring(170, -30, -175, -10)),
        feature(ring(170, -30, 185, -10)),
        feature(ring(-190, -30, -175, -10)),
        feature([ring(-180, -30, -175, -10)], [ring(170, -30, 180, -10)], kind="MultiPolygon"),
    ],
)
def test_an_airspace_across_the_180th_meridian_is_one_polygon(document):
    assert airspace_from_geojson(document).volumes == (box(170, -30, 185, -10),)


def test_features_on_both_sides_of_the_180th_meridian_lie_side_by_side():
    airspace = airspace_from_geojson(
        collection(feature(ring(-180, 70, -170, 90)), feature(ring(175, 70, 180, 90)))
    )
    assert airspace.footprint.bounds == (175, 70, 190, 90)


MANY = collection(feature(name="West"), feature(ring(10, 40, 12, 42), name="East", designator="EEEE"))


@pytest.mark.parametrize("name", ["east", "EEEE"])
def test_one_airspace_is_chosen_by_name_whatever_the_others_are_like(name):
    document = collection(*MANY["features"], {"properties": {"name": "broken"}})
    airspace = airspace_from_geojson(document, InputSettings(airspace_name=name))
    assert (airspace.name, airspace.volumes) == ("East", (box(10, 40, 12, 42),))


def test_an_unknown_name_lists_those_there_are():
    with pytest.raises(InputError, match="no airspace is called 'North'; it has 'West', 'East'"):
        airspace_from_geojson(MANY, InputSettings(airspace_name="North"))


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (
            MANY,
            r"2 separate pieces: .* FL200 to FL400 near 41.00N 11.00E \(27.4 % .* one of 'West', 'East'",
        ),
        (
            collection(feature(), feature(lower=450, upper=500)),
            "2 separate pieces: .* joins FL450 to FL500 near 0.00N 2.00E .* to FL200 to FL400",
        ),
        (collection(feature(), feature(ring(4, 1, 5, 2))), "2 separate pieces"),
        (
            feature([[0, 0], [2, 2], [2, 0], [0, 2]]),
            r"feature 1 \('A'\): its polygon is not valid: Self-intersection\[1 1\]",
        ),
        (feature(ring(2_600_000, 1_200_000, 2_700_000, 1_300_000)), "look projected"),
        (
            collection(feature(), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::2056"}}),
            r"projected, in CH1903\+ / LV95",
        ),
        (feature(ring(-35, 140, -30, 150)), "look swapped"),
        (feature([[0, 80], [120, 80], [-120, 80], [0, 80]]), "round a pole"),
        (feature(ring(-180, 80, 180, 90)), "round a pole"),
        (feature([0, 0], [1, 1], kind="LineString"), "is a 'LineString'"),
        (feature()["geometry"], "a bare geometry has no levels"),
        (collection(), "no features"),
        ({"flights": []}, "not a GeoJSON FeatureCollection"),
    ],
)
def test_a_bad_airspace_is_refused_with_its_place_and_cause(document, message):
    with pytest.raises(InputError, match=rf"^centre\.geojson.*{message}"):
        airspace_from_geojson(document, name="centre.geojson")


@pytest.mark.parametrize(
    "detour",
    [
        [[2, 1], [2.00001, 1.00001], [2.00001, 0.99999], [1.9, 1]],
        [[2, 1], [2, 1.5], [2, 1]],
        [[1.9, 1], [2, 1], [1.8, 1]],
    ],
)
def test_a_hairline_loop_or_spike_is_taken_off(detour):
    (volume,) = airspace_from_geojson(feature([*ring()[:3], *detour, *ring()[3:]])).volumes
    assert volume.polygon.is_valid
    assert volume.polygon.hausdorff_distance(box().polygon) < 1e-4


def test_a_loop_of_a_mile_is_refused():
    with pytest.raises(InputError, match="Self-intersection"):
        airspace_from_geojson(
            feature([*ring()[:3], [2, 1], [2.02, 1.05], [2.05, 1.05], [1.9, 0.9], *ring()[3:]])
        )


def test_an_inclusive_ceiling_reaches_the_next_layer_everywhere():
    layers = [feature(upper=344), feature(lower=345), feature(ring(4, -1, 6, 1), upper=344)]
    with pytest.warns(InputWarning, match="FL344 as FL345$"):
        assert [volume.upper for volume in airspace_from_geojson(collection(*layers)).volumes] == [
            345,
            400,
            345,
        ]


@pytest.mark.filterwarnings("error")
def test_a_layer_one_level_thick_makes_no_ceiling_inclusive():
    layers = [feature(upper=344), feature(lower=344, upper=345), feature(lower=345)]
    assert [volume.upper for volume in airspace_from_geojson(collection(*layers)).volumes] == [344, 345, 400]


def test_a_detached_piece_is_left_out_up_to_a_twentieth(tmp_path):
    def with_island(width):
        path = tmp_path / "centre.geojson"
        path.write_text(json.dumps(collection(feature(ring(5, -1, 5 + width, 1), name="Isle"), feature())))
        return path

    with pytest.warns(InputWarning, match=r"4\.8 % of the volume .* FL200 to FL400 near 0\.00N 5\.10E"):
        airspace = read_airspace(with_island(0.2))
    assert (airspace.name, airspace.volumes) == ("A", (box(),))
    with pytest.warns(InputWarning, match="left out"):
        assert read_blocks(with_island(0.2), airspace=airspace) == {"A": (box(),)}
    with pytest.raises(InputError, match=r"joins FL200 to FL400 near 0\.00N 5\.11E \(5\.21 % of the volume"):
        read_airspace(with_island(0.22))


def test_blocks_with_one_name_are_one_block(tmp_path):
    document = collection(feature(), feature(lower=400, upper=500), feature(ring(4, -1, 6, 1), name=None))
    (tmp_path / "blocks").write_text(json.dumps(document))
    assert read_blocks(tmp_path / "blocks") == {
        "A": (box(), box(lower=400, upper=500)),
        "block 3": (box(4, -1, 6, 1),),
    }


@settings(max_examples=200)
@given(st.data())
@pytest.mark.slow
def test_any_damage_gives_a_valid_airspace_or_our_own_error(data):
    document = node = collection(
        feature(ring(), ring(1, -0.5, 2, 0.5)), crs={"properties": {"name": "EPSG:4326"}}
    )
    for _ in range(data.draw(st.integers(1, 7))):
        if isinstance(node, dict | list):
            parent, key = (
                node,
                data.draw(st.sampled_from(sorted(node) if isinstance(node, dict) else range(len(node)))),
            )
            node = parent[key]
    parent[key] = data.draw(
        st.sampled_from([None, True, [], [[]], {}, {"type": []}, 10**400]) | st.floats() | st.text(max_size=3)
    )
    try:
        volumes = airspace_from_geojson(document).volumes
    except InputError:
        return
    assert all(v.polygon.is_valid and v.lower < v.upper for v in volumes)


def test_an_outline_with_too_many_corners_is_refused_before_it_is_read():
    ring = [[0, 0]] * 60_000
    features = [
        {"type": "Feature", "properties": {"lower": 0, "upper": 100}, "geometry": geometry}
        for geometry in [{"type": "MultiPolygon", "coordinates": [[ring], [ring]]}]
    ]
    with pytest.raises(
        TooLargeError, match="feature 1: with it there are 120,000 corners, and the limit is 100,000"
    ):
        airspace_from_geojson(features)
