from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
import shapely

from sectord.airspace.faults import find_faults
from sectord.airspace.volumes import Volume
from sectord.planning.designing import moves
from sectord.planning.designing.annealing import Goal, trimmed
from sectord.planning.designing.cases import Cases
from sectord.planning.designing.cutters import cutter_for
from sectord.planning.designing.draft import Draft
from sectord.planning.designing.sampling import Season, sample_season
from sectord.planning.loads.verdicts import numbered
from sectord.settings import Settings
from sectord.walls.cells import wall_through
from tests.builders import airspace_of, box, busy_traffic, hour

HORSESHOE = Volume(shapely.box(0, -1, 4, 1) - shapely.box(1.5, 0, 2.5, 1), 200, 400)


def cutter_of(airspace):
    season = Season(busy_traffic((100, 60)), [[hour(0), hour(1)]], None)
    with ThreadPoolExecutor(1) as executor:
        space = sample_season(season, airspace, Settings(), 2, 1, executor)
    return cutter_for(space, Cases(space, 2), Random(0))


def wall(miles_east):
    return wall_through(float(miles_east), 0.0, 0.0, 1.0)


def halves(*cuts):
    return [((cut, side),) for cut in cuts for side in range(2)]


def test_paths_to_one_space_are_one_sector_and_one_in_no_configuration_is_left_out():
    west, east = wall(-40), wall(40)
    middle = [((west, 1), (east, 0)), ((east, 0), (west, 1))]
    draft = Draft(
        [*halves(west, east), *middle, ((west, 1), (east, 1)), ((30500, 0),)], cutter_of(airspace_of())
    )
    assert (len(draft.sectors), len(draft.blocks), draft.flaws) == (6, 3, 0)
    assert [draft.count_gaps(peak) for peak in (3, 5)] == [0, 2]


def test_two_close_walls_are_flaws_and_one_of_them_is_trimmed_away():
    draft = Draft(halves(wall(0), wall(4)), cutter_of(airspace_of()))
    assert draft.flaws == 3  # a sliver, and two pairs of sectors that are nearly the same
    assert trimmed(draft, Goal(9, 0.0)).sectors == 3


def test_a_block_in_two_pieces_is_a_flaw():
    north = wall_through(0.0, 20.0, 90.0, 1.0)
    assert [Draft(halves(north), cutter_of(airspace_of(each))).flaws for each in (box(), HORSESHOE)] == [0, 1]


def test_parts_below_that_the_top_joins_are_one_piece():
    bridge = cutter_of(airspace_of(box(lower=300), box(east=1, upper=300), box(west=3, upper=300)))
    north = wall_through(0.0, 0.0, 90.0, 1.0)
    blocks = [Draft(halves(cut), bridge).blocks for cut in (north, 35500, 25500)]
    assert [bridge.count_misfits(each, sectors=3) for each in blocks] == [0, 0, 1]
    assert Draft([], bridge).choose()[0] < 1e9


@pytest.mark.parametrize("volumes", [[HORSESHOE], [box(lower=300), box(east=2.5, upper=300)]])
def test_whatever_the_moves_the_blocks_fill_the_airspace_and_make_up_each_sector(volumes):
    airspace, random = airspace_of(*volumes), Random(1)
    draft, sizes = Draft([], cutter_of(airspace)), set()
    kinds = moves.shift, moves.replace_cut, moves.divide, moves.redivide, moves.merge, moves.exchange

    def size(*regions):
        drawn = (draft.cutter.space.drawn(each.shape).volumes for each in regions)
        return sum(v.polygon.area * (v.upper - v.lower) for own in drawn for v in own)

    for number in range(200):
        other = Draft((random.choice(kinds) if draft.cuts else moves.divide)(draft, random), draft.cutter)
        draft = other if other.cuts and not other.flaws and len(other.sectors) < 14 else draft
        if number % 40 == 39:
            sizes.add(len(draft.sectors))
            assert not find_faults(
                numbered([draft.cutter.space.drawn(b.shape).volumes for b in draft.blocks]), airspace
            )
            for sector in draft.sectors:
                assert size(*(each for each in draft.blocks if draft.holds(sector, each))) == pytest.approx(
                    size(sector)
                )
    assert max(sizes) > 8
