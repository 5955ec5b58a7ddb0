from sectord.explain.changes import Change, find_changes
from tests.builders import box


def test_a_moved_wall_gives_away_the_strip_that_it_swept():
    before = {"W": (box(east=2),), "E": (box(west=2),)}
    after = {"W": (box(east=3),), "E": (box(west=3),)}
    assert find_changes(before, after) == [Change("E", "W", box(west=2, east=3))]


def test_a_cut_between_levels_gives_away_only_those_levels():
    after = {"A": (box(upper=300),), "B": (box(lower=300),)}
    assert find_changes({"A": (box(),)}, after) == [Change("A", "B", box(lower=300))]


def test_rounding_is_no_change():
    before = {"W": (box(east=2),), "E": (box(west=2),)}
    after = {"W": (box(east=2 + 1e-7),), "E": (box(west=2 + 1e-7),)}
    assert find_changes(before, after) == []
