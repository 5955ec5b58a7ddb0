import json

from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_from_geojson, schedule_to_geojson
from sectord.airspace.shapes import shape_id
from sectord.airspace.steadiness import added_up, steadiness_by_window
from tests.builders import box, configuration_of, hour


def split_at(*longitudes):
    return Schedule(
        tuple(
            configuration_of(hour(n), **{f"W{n}": box(east=x), f"E{n}": box(west=x)})
            for n, x in enumerate(longitudes)
        )
    )


def steadiness_of(schedule):
    return added_up(steadiness_by_window(schedule))


def test_a_shape_that_comes_back_opens_again_but_is_not_new():
    assert steadiness_of(split_at(2, 2, 3, 2)) == (4, 6, 2, 4)


def test_a_wall_that_moves_by_over_a_hundred_metres_makes_new_shapes():
    assert steadiness_of(split_at(2, 2.0005)) == (2, 2, 0, 2)
    assert steadiness_of(split_at(2, 2.0012)) == (4, 4, 1, 4)


def test_the_id_is_that_of_the_space_however_it_is_divided():
    whole = shape_id((box(),))
    assert whole == shape_id((box(upper=300), box(lower=300))) == shape_id((box(east=1), box(west=1)))
    assert whole not in {shape_id((other,)) for other in (box(east=3.999), box(upper=390), box(1, -1, 5, 1))}


def test_a_file_gives_each_shape_the_same_id_in_every_window_and_after_reading():
    document = json.loads(json.dumps(schedule_to_geojson(split_at(2, 3, 2))))
    ids = [feature["properties"]["shape"] for feature in document["features"]]
    assert ids[:2] == ids[4:]
    assert len(set(ids)) == 4
    assert (
        schedule_to_geojson(schedule_from_geojson(document))["features"][0]["properties"]["shape"] == ids[0]
    )
