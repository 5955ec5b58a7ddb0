"""Awkward airspaces, and a search that is set up but not run, for tests of its parts."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import shapely

from sectord.airspace.orders import Order, lowerings_within
from sectord.airspace.volumes import Volume
from sectord.forecast.outlook import find_outlooks
from sectord.planning.loads.search import LoadSearch
from sectord.planning.loads.start import Known, WindowInput, search_space, settings_in_force, start_of
from sectord.planning.parameters import Parameters
from sectord.planning.search import Runner
from sectord.settings import Settings
from sectord.walls.cells import wall_through
from sectord.walls.polygons import FINEST_GRAIN
from sectord.walls.regions import divide
from sectord.workload.passages import find_demand
from tests.builders import airspace_of, box, hour, traffic_of

U_SHAPE = shapely.box(0, -1, 4, 1).difference(shapely.box(1.5, 0, 2.5, 1))
RING = shapely.box(0, -1, 4, 1).difference(shapely.box(1.6, -0.3, 2.4, 0.3))
AIRSPACES = {
    "box": airspace_of(),
    "concave": airspace_of(Volume(U_SHAPE, 200, 400)),
    "holed": airspace_of(Volume(RING, 200, 400)),
    "stepped": airspace_of(box(east=2), box(west=2, lower=285)),
}
EXECUTOR = ThreadPoolExecutor(2)


def search_of(traffic=None, airspace=AIRSPACES["box"], hours=1, uncertainty=None, lowerings=(), **tables):
    traffic, settings = traffic or traffic_of(), settings_in_force(Settings(**tables))
    demand, windows = find_demand(traffic, airspace, settings.workload), [hour(n) for n in range(hours)]
    outlooks = find_outlooks(traffic, demand, airspace, windows, settings, uncertainty, 0, EXECUTOR)
    outlooks = [replace(each, lowerings=lowerings_within(each.window, lowerings)) for each in outlooks]
    space = search_space(traffic, airspace, outlooks, settings, EXECUTOR)
    start = start_of(space, [WindowInput(outlook, Order()) for outlook in outlooks], Known(), EXECUTOR)
    return LoadSearch(start, Parameters(), 0, Runner(EXECUTOR, lambda: False))


def space_of(search):
    return search.start.verdicts.pricing.space


def read(search, *volumes):
    """A sector for each."""
    space = space_of(search)
    return space.keep(space.read([(volume,) for volume in volumes]))


def wall(longitude, latitude, degrees):
    """Through a place of the default box. Its high side lies that many degrees anticlockwise from east."""
    return wall_through(60.0 * (longitude - 2), 60.0 * latitude, float(degrees), FINEST_GRAIN)


def random_regions(space, count, random):
    """So many cells that fill the airspace."""
    regions = [space.undivided().cells]
    while len(regions) < count:
        cell = regions.pop(int(np.argmax([each["measure"][0] for each in regions])))
        cut = wall_through(cell["x"][0], cell["y"][0], random.uniform(0, 180), FINEST_GRAIN)
        cut = int(random.choice(space.space.level_cuts)) if random.random() < 0.3 else cut
        regions += [side for side in divide(cell, cut, space.space) if len(side)]
    return regions
