import math
import re
from dataclasses import replace

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from sectord.airspace.places import format_corner
from sectord.airspace.schedule import Configuration
from sectord.airspace.shapes import is_same_shape
from sectord.airspace.volumes import Volume, dissolve
from sectord.explain.briefing import LastOpen, Space, Transfer, brief
from sectord.explain.spaces import space_words
from sectord.explain.steps import change_in_words
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from tests.builders import NOON, airspace_of, box, configuration_of, eastbound, hour, traffic_of

LEVELS = (200, 275, 335, 400)


@st.composite
def changes(draw):
    """Slanting walls and floors cut the box into cells. Each has an owner, and some get another."""
    lines = [box().polygon.boundary]
    for x, y, degrees in draw(
        st.lists(st.tuples(st.integers(1, 7), st.integers(-1, 1), st.integers(0, 11)), max_size=3)
    ):
        dx, dy = 9 * math.cos(math.radians(15 * degrees)), 9 * math.sin(math.radians(15 * degrees))
        lines.append(shapely.LineString([(x / 2 - dx, y / 2 - dy), (x / 2 + dx, y / 2 + dy)]))
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))
    inside = [face for face in faces if box().polygon.contains(face.point_on_surface())]
    cells = [Volume(face, *LEVELS[n : n + 2]) for face in inside for n in range(3)]
    old = [draw(st.sampled_from("ABCD")) for _ in cells]
    moves = draw(st.dictionaries(st.integers(0, len(cells) - 1), st.sampled_from("ABEF"), max_size=5))
    new = [moves.get(place, owner) for place, owner in enumerate(old)]
    return tuple(
        {
            name: dissolve(c for c, o in zip(cells, owners, strict=True) if o == name)
            for name in sorted({*owners})
        }
        for owners in (old, new)
    )


def at_level(volumes, level):
    return shapely.union_all([volume.polygon for volume in volumes if volume.spans(level)], grid_size=1e-9)


@given(changes())
def test_applying_a_briefing_to_the_sectors_before_gives_the_sectors_after(change):
    before, after = change
    briefed = {
        s.name: s for s in brief(Configuration(hour(0), before), Configuration(hour(1), after)).sectors
    }
    for name in {**before, **after}:
        sector = briefed.get(name)
        gains, losses = (
            [v for p in parts for v in p.space.volumes]
            for parts in ((sector.gains, sector.losses) if sector else ((), ()))
        )
        assert bool(gains or losses) == bool(sector)
        for level in LEVELS[:-1]:
            applied = at_level([*before.get(name, ()), *gains], level).difference(at_level(losses, level))
            assert applied.symmetric_difference(at_level(after.get(name, ()), level)).area < 1e-4
    for sector in briefed.values():
        assert all(part in briefed[part.giver].losses for part in sector.gains)


@given(changes())
def test_the_one_line_names_each_sector_that_changes_or_says_that_there_are_more(change):
    before, after = change
    words = change_in_words(before, after, lambda _: ())
    for name in {**before, **after}:
        is_kept = name in before and name in after and is_same_shape(before[name], after[name])
        named = name in re.findall(r"\w+", words)
        assert not named if is_kept else named or " more" in words


WEST, EAST = box(east=2), box(west=2)


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ({"A": box()}, {"A": WEST, "B": EAST}, "split A by a wall to open B"),
        ({"A": box()}, {"A": box(upper=300), "B": box(lower=300)}, "split A at FL300 to open B"),
        (
            {"A": box()},
            {"A": [WEST, box(west=2, upper=300)], "B": box(west=2, lower=300)},
            "split A by a wall and at FL300 to open B",
        ),
        ({"A": box()}, {"W": WEST, "E": EAST}, "split A into W and E"),
        ({"W": WEST, "E": EAST}, {"A": box()}, "merge W and E into A"),
        ({"A": WEST, "B": EAST}, {"A": box()}, "merge B into A"),
        (
            {"A": box(east=1), "B": box(west=1, east=3), "C": box(west=3)},
            {"A": WEST, "C": EAST},
            "share B between A and C",
        ),
        (
            {"A": WEST, "C": EAST},
            {"A": box(east=1), "B": box(west=1, east=3), "C": box(west=3)},
            "open B from parts of A and C",
        ),
        (
            {"A": WEST, "B": EAST},
            {"A": box(east=1), "B": box(west=1, east=3), "C": box(west=3)},
            "split B by a wall to open C, with more changes to A and B",
        ),
        ({"A": WEST, "B": EAST}, {"A": box(east=1), "B": box(west=1)}, "redraw A and B"),
    ],
)
def test_the_one_line_is_true(before, after, words):
    old, new = (configuration_of(**sectors).sectors for sectors in (before, after))
    assert change_in_words(old, new, lambda _: ()) == words


def test_blocks_that_move_are_named():
    def blocks_of(volumes):
        west, _, east, _ = volumes[0].polygon.bounds
        return [f"L{number}" for number in range(int(west), int(east))]

    old, new = configuration_of(A=WEST, B=EAST), configuration_of(A=box(east=1), B=box(west=1))
    assert change_in_words(old.sectors, new.sectors, blocks_of) == "move L1 from A to B"


def test_a_briefing_has_the_flights_to_transfer_and_when_a_shape_was_last_open():
    traffic = traffic_of(eastbound("STAYS", 3300), eastbound("MOVES", 2400, level=350), eastbound("GONE", 0))
    demand = find_demand(traffic, airspace_of(), Settings().workload)
    earlier = [(NOON - n, configuration_of(X=EAST, Y=box(east=1)).sectors) for n in (1, 2)]
    briefing = brief(configuration_of(A=box()), configuration_of(hour(1), A=WEST, B=EAST), demand, earlier)
    assert briefing.transfers == (Transfer("MOVES", "A", "B", 350),)
    assert [(s.action, s.last_open) for s in briefing.sectors] == [
        ("changes", None),
        ("opens", LastOpen(NOON - 1, "X")),
    ]


def test_a_space_is_read_out_by_its_walls():
    def words(volume):
        (line,) = space_words(Space((volume,)), airspace_of())
        return line.replace("\N{EN DASH}", "-").replace("\N{NO-BREAK SPACE}", " ")

    assert words(box(lower=305)) == "FL305-400: the whole airspace"
    assert (
        words(box(east=1.51))
        == "FL200-400: 01°00.0'N 001°30.6'E - 01°00.0'S 001°30.6'E - along the boundary in the west"
    )
    assert format_corner(180.5, 46.99999).split() == ["47°00.0'N", "179°30.0'W"]


def test_a_part_is_one_volume_though_rounding_differs_between_its_levels():
    before = configuration_of(A=[box(east=2, upper=300), box(east=2 + 1e-7, lower=300)], B=EAST)
    _, taker = brief(before, configuration_of(hour(1), A=box(east=1), B=box(west=1))).sectors
    assert [part.space.volumes for part in taker.gains] == [(box(west=1, east=2),)]


@pytest.mark.parametrize(
    ("new", "told"),
    [(frozenset("E"), (False, True, None)), (frozenset(), (False, False, None)), (None, (None,) * 3)],
)
def test_a_briefing_says_which_shapes_are_new_if_that_is_known(new, told):
    after = replace(configuration_of(hour(1), W=box(east=2), E=box(west=2)), new=new)
    sectors = brief(configuration_of(ALL=box()), after).sectors
    assert {sector.name: sector.is_new for sector in sectors} == dict(
        zip(("W", "E", "ALL"), told, strict=True)
    )
