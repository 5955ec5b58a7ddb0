from sectord.designs.names import name_configurations, name_shapes
from tests.builders import airspace_of, box


def test_a_name_says_where_a_shape_is():
    shapes = {
        "ALL": box(),
        "HIGH": box(lower=355),
        "HIGH375": box(lower=375),
        "MID": box(lower=305, upper=355),
        "NORTH": box(south=0),
        "WEST-L": box(east=2, upper=305),
        "NW": box(east=1.5, south=0),
        "SE-H": box(west=2.5, north=0, lower=355),
        "SE-L": box(west=2.5, north=0, upper=355),
        "SE2": box(west=3, north=0),
        "C": box(1.5, -0.4, 2.5, 0.4),
    }
    assert name_shapes([[each] for each in shapes.values()], airspace_of(), ()) == [*shapes]


def test_a_higher_floor_of_the_airspace_makes_no_high_sector():
    stepped = airspace_of(box(east=2), box(west=2, lower=300))
    assert name_shapes([[box(west=2, lower=300)], [box(east=2, lower=300)]], stepped, ()) == [
        "EAST",
        "WEST-H",
    ]


def test_a_centres_own_names_are_not_given_again():
    assert name_shapes([[box(south=0)]], airspace_of(), ["North"]) == ["NORTH2"]


def test_configurations_are_named_by_their_size():
    names = name_configurations([1, 2, 2, *[3] * 27])
    assert [*names[:4], *names[-2:]] == ["1A", "2A", "2B", "3A", "3Z", "3AA"]
