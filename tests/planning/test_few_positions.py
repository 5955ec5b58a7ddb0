"""Where an overload cannot be avoided, a revised plan is as good as one that is made afresh."""

from sectord.api import read_airspace
from sectord.planning.orders import Order
from sectord.planning.planner import plan_windows
from sectord.settings import Settings
from sectord.traffic.read import load_traffic
from sectord.windows import HOUR, parse_time, windows_between


def test_three_positions_at_the_swiss_peak_do_as_well_as_three_pinned_sectors(shared):
    settings, ten = Settings(), parse_time("2018-08-01T10:00Z")
    airspace = read_airspace(shared / "airspaces" / "swiss.geojson", settings)
    traffic = load_traffic([shared / "data" / "swiss-2018-08-01.csv.gz"], settings.input).traffic
    _, peak, _ = windows = windows_between(ten, ten + 3 * HOUR, 60)
    traffic = traffic.during(ten, ten + 3 * HOUR)
    (afresh,) = plan_windows(
        traffic, airspace, [peak], settings, orders={peak: Order(pinned=3)}
    ).score.windows
    quick = Settings.model_validate({"planner": {"effort": 0.1}})
    published = plan_windows(traffic, airspace, windows, quick).schedule
    plan = plan_windows(
        traffic, airspace, windows, settings, published=published, orders={peak: Order(positions=3)}
    )
    revised = plan.score.windows[1]
    assert revised.peak_load <= afresh.peak_load + 0.02
    assert revised.narrow <= afresh.narrow
