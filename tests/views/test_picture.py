from xml.etree import ElementTree

import pytest

import sectord
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson, write_schedule
from sectord.traffic.write import traffic_to_csv
from tests.builders import airspace_of, box, configuration_of, eastbound, hour, traffic_of, write_airspace
from tests.graph.builders import routed, two_hubs

HALVES = {"WEST": box(east=2), "EAST": box(west=2)}


def picture_of(traffic, **sectors):
    schedule = schedule_to_geojson(Schedule((configuration_of(**sectors),)))
    return ElementTree.fromstring(sectord.evaluate(traffic, airspace_of(), schedule).picture().svg)


def count_marks(picture, kind):
    """In the map of each band, the highest first."""
    return [path.get("d").count("M") for path in picture.findall(f".//{{*}}path[@class='{kind}']")]


def words_in(picture):
    return [text.text for text in picture.findall(".//{*}text")]


def test_a_window_has_its_beacons_and_the_edge_that_is_cut():
    picture = picture_of(two_hubs(), **HALVES)

    assert (count_marks(picture, "beacons"), count_marks(picture, "cut")) == ([5], [1])
    assert {"HW", "HE", "M", "P"} <= set(words_in(picture))
    assert words_in(picture)[0].endswith("2 sectors, 43 flights, 3 handoffs")
    assert float(picture.get("width")) > 800


def test_each_band_has_only_the_routes_that_are_flown_in_it():
    low = routed("L", 0, 250, ("W", -1, 0), ("<A&>", 1, 0), ("B", 3, 0), ("E", 5, 0))
    high = routed("H", 0, 350, ("S", 2, -2), ("C", 2, 0.5), ("N", 2, 2))
    below = {"WEST": box(east=2, upper=300), "EAST": box(west=2, upper=300)}

    picture = picture_of(traffic_of(low, high), HIGH=box(lower=300), **below)

    assert (count_marks(picture, "beacons"), count_marks(picture, "routes")) == ([1, 2], [1, 1])
    assert "<A&>" in words_in(picture)


def test_tracks_with_no_beacons_are_drawn_as_they_are():
    picture = picture_of(traffic_of(eastbound("A"), eastbound("B", latitude=0.5)), **HALVES)
    assert (count_marks(picture, "routes"), count_marks(picture, "beacons")) == ([2], [])


def test_the_commands_write_the_picture_of_each_window(run, tmp_path):
    traffic, schedule = tmp_path / "traffic.csv", tmp_path / "schedule.geojson"
    traffic.write_text(traffic_to_csv(two_hubs()))
    write_schedule(schedule, Schedule(tuple(configuration_of(hour(n), **HALVES) for n in (0, 1, 2))))
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())

    run("evaluate", traffic, "--airspace", airspace, "--schedule", schedule, "--pictures", tmp_path / "svg")

    result = sectord.evaluate(traffic, airspace, schedule)
    assert len(list((tmp_path / "svg").iterdir())) == 3
    written = (tmp_path / "svg/20240601T140000Z.svg").read_text()
    assert written.strip() == result.picture("2024-06-01T14:30")._repr_svg_() != result.picture().svg
    with pytest.raises(sectord.InputError, match="no window holds 2024-06-01T15:00:00Z"):
        result.picture("2024-06-01T15:00")
