"""`sectord plan` on routes and on blocks, exactly and strictly."""

import json

import networkx as nx
import pytest
import shapely

from sectord import api
from sectord.airspace.schedule_file import read_schedule
from sectord.centre.load import with_centre
from sectord.errors import InputError, NoAnswerError
from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.traffic.write import traffic_to_csv
from sectord.windows import format_time
from tests.builders import (
    airspace_of,
    box,
    busy_traffic,
    eastbound,
    hour,
    northbound,
    traffic_of,
    write_airspace,
    write_traffic,
)
from tests.centres import quick_settings
from tests.graph.builders import grid_blocks, routed, two_hubs, write_blocks

PERIOD = {"start": format_time(hour().start), "end": format_time(hour().end)}
CATALOGUE = """
ALL = ["A1", "A2", "B1", "B2", "C1", "C2", "D1", "D2"]
WEST = ["A1", "A2", "B1", "B2"]
EAST = ["C1", "C2", "D1", "D2"]
"""


@pytest.fixture
def blocks(tmp_path):
    return write_blocks(tmp_path / "blocks.geojson", grid_blocks())


def plan(traffic, sectors=None, previous=None, limits=None, **graph):
    settings = Settings(planner={"effort": 0.1}, graph=graph, limits=limits or {})
    airspace = with_centre(airspace_of(), settings)
    return api.plan(traffic, airspace, settings, sectors=sectors, previous=previous, **PERIOD)


def volumes_of(result):
    [configuration] = result.schedule
    return [volume for volumes in configuration.sectors.values() for volume in volumes]


def test_a_small_route_network_is_proved_without_being_asked():
    result = plan(two_hubs(), kind="routes", flat=True)

    [window] = result.windows
    assert (window["sectors"], window["handoffs"], window["near_vertices"]) == (2, 3, 0)
    assert (window["optimal"], window["objective"], window["bound"], window["gap"]) == (True, 3, 3, 0)
    assert {(volume.lower, volume.upper) for volume in volumes_of(result)} == {(200, 400)}
    assert result.total["near_vertices"] == result.total["faults"] == 0


def test_a_route_network_is_cut_between_levels_unless_it_is_flat():
    route = (("W", -1, 0), ("A", 0.7, 0), ("B", 2, 0), ("C", 3.3, 0), ("E", 5, 0))
    traffic = traffic_of(*(routed(f"F{n}", 60 * n - 400, (260, 350)[n % 2], *route) for n in range(28)))

    stacked = plan(traffic, 2, kind="routes")
    flat = plan(traffic, 2, stacked, kind="routes", flat=True)

    assert (stacked.total["handoffs"], flat.total["handoffs"]) == (0, 28)


def test_a_partition_that_is_proved_but_not_published_is_not_called_optimal():
    # The one wall that the graph allows, midway between the beacons, is out of balance.
    route = (("W", -1, 0), ("A", 0.2, 0), ("B", 0.6, 0), ("E", 5, 0))
    traffic = traffic_of(*(routed(f"F{n}", 80 * n - 400, 300, *route) for n in range(20)))

    [window] = plan(traffic, 2, kind="routes", flat=True, exact=True).windows

    assert window["imbalance"] <= 0.2
    assert (window["gap"], window["optimal"]) == (0, False)


def test_routes_need_waypoints_but_no_traffic_in_every_window():
    with pytest.raises(InputError, match="no point of the traffic has a waypoint"):
        plan(busy_traffic((5,)), kind="routes")
    settings = Settings(planner={"effort": 0.1}, graph={"kind": "routes"})
    period = PERIOD | {"end": format_time(hour(2).end)}

    result = api.plan(two_hubs(), airspace_of(), settings, sectors=2, **period)

    assert [(window["flights"], window["faults"]) for window in result.windows[-1:]] == [(0, [])]


def test_sectors_are_unions_of_blocks_even_after_a_plan_that_was_drawn_freely(blocks):
    traffic = busy_traffic((70,))

    result = plan(traffic, previous=plan(traffic), blocks=blocks)

    corners = shapely.get_coordinates([volume.polygon for volume in volumes_of(result)])
    assert len(volumes_of(result)) > 1
    assert (corners == corners.round()).all()
    assert {level for v in volumes_of(result) for level in (v.lower, v.upper)} <= {200, 300, 400}
    assert result.windows[0]["optimal"]
    assert result.total["faults"] == result.total["overloaded"] == 0
    assert plan(traffic, previous=result, blocks=blocks).to_geojson() == result.to_geojson()


def test_only_the_catalogue_is_opened_and_under_its_names(blocks, tmp_path):
    catalogue = tmp_path / "catalogue.toml"
    catalogue.write_text(CATALOGUE)
    stacked = traffic_of(*(eastbound(f"F{n}", 50 * n, n % 5 / 3 - 0.7, (250, 350)[n % 2]) for n in range(26)))

    assert plan(stacked, blocks=blocks).total["handoffs"] == 0
    assert list(plan(stacked, blocks=blocks, catalogue=catalogue).windows[0]["workload"]) == ["EAST", "WEST"]
    assert list(plan(busy_traffic((5,)), blocks=blocks, catalogue=catalogue).windows[0]["workload"]) == [
        "ALL"
    ]
    with pytest.raises(NoAnswerError, match="into 3 sectors"):
        plan(stacked, 3, blocks=blocks, catalogue=catalogue)


def test_too_few_blocks_or_groupings_for_the_traffic_are_an_overload_and_no_error(blocks, tmp_path):
    catalogue = tmp_path / "catalogue.toml"
    catalogue.write_text(CATALOGUE)
    halves = write_blocks(tmp_path / "halves.geojson", {"W": box(east=2), "E": box(west=2)})

    for graph, cause in (
        ({"blocks": halves}, "each block is a sector already"),
        ({"blocks": blocks, "catalogue": catalogue}, "no better configuration was found"),
    ):
        [window] = plan(busy_traffic((130,)), **graph).windows

        assert (window["sectors"], window["overloaded"]) == (2, 2)
        assert window["misses"][0].endswith(cause)


def test_blocks_in_the_settings_must_have_been_read_with_the_airspace(blocks):
    with pytest.raises(InputError, match="read with these settings"):
        api.plan(busy_traffic((5,)), airspace_of(), Settings(graph={"blocks": blocks}))


def test_exact_works_on_cells_too():
    [window] = plan(busy_traffic((50,)), 2, exact=True).windows

    assert window["optimal"]
    assert window["bound"] == window["objective"] >= window["handoffs"]


def on_the_wall():
    """Two flights in conflict just east of the middle, and others that balance the two halves."""
    others = [northbound(f"F{n}", 200 * n, 1 if n < 7 else 3) for n in range(11)]
    return [*others, northbound("UP", 0, 2.01, 350), northbound("ALSO", 20, 2.01, 350)]


@pytest.mark.parametrize("graph", [{}, {"kind": "routes"}], ids=["cells", "routes"])
def test_a_strict_plan_is_balanced_however_quiet_and_has_no_violation(graph):
    flights = [*on_the_wall(), routed("R", 0, 220, ("S", 1, -2), ("A", 1, 0), ("N", 1, 2))]

    total = plan(traffic_of(*flights), 2, strict=True, **graph).total

    assert total["violations"] == 0
    assert total["worst_imbalance"] <= 0.2


def test_where_none_exists_the_clash_is_named_and_nothing_is_written(run, tmp_path):
    traffic = write_traffic(tmp_path / "traffic.csv", traffic_of(*on_the_wall()))
    halves = write_blocks(tmp_path / "halves.geojson", {"W": box(east=2), "E": box(west=2)})
    airspace, out = write_airspace(tmp_path / "airspace.geojson", airspace_of()), tmp_path / "out.geojson"
    command = ["plan", traffic, "--airspace", airspace, "--out", out, "--blocks", halves, "--strict"]

    result = run(*command, "--sectors", 2)

    words = " ".join(result.stderr.split())
    assert result.exit_code == 1
    assert "no strict configuration exists for 2024-06-01T12:00:00Z" in words
    assert "These clash: minimum distance: the conflict of ALSO and UP at" in words
    assert not out.exists()
    assert run(*command).exit_code == 0
    assert len(read_schedule(out).configurations[0].sectors) == 1


def test_without_a_proof_it_says_only_that_none_was_found():
    with pytest.raises(NoAnswerError, match="no strict configuration was found in time") as error:
        plan(traffic_of(eastbound("F")), 2, limits={"min_visit_seconds": 1000}, strict=True)

    assert "exists" not in str(error.value)


def test_an_overload_that_cannot_be_helped_does_not_stop_a_strict_plan(blocks, tmp_path):
    one_block = write_blocks(tmp_path / "one.geojson", {"ALL": box()})

    assert plan(busy_traffic((90,)), 1, blocks=blocks, strict=True).total["overloaded"] == 1
    assert plan(busy_traffic((90,)), blocks=one_block, strict=True).total["overloaded"] == 1


@pytest.mark.parametrize("kind", ["blocks", "routes", "cells"])
def test_the_graph_is_exported_as_geojson_and_graphml(run, tmp_path, blocks, kind):
    traffic = tmp_path / "traffic.csv"
    traffic.write_text(traffic_to_csv(two_hubs()))
    airspace, folder = write_airspace(tmp_path / "airspace.geojson", airspace_of()), tmp_path / "graphs"
    flags = {"blocks": ["--blocks", blocks], "routes": ["--graph", "routes", "--flat"], "cells": []}[kind]
    period = ["--from", PERIOD["start"], "--to", PERIOD["end"], "--effort", 0.1, "--json"]

    result = run(
        "plan",
        traffic,
        "--airspace",
        airspace,
        "--out",
        tmp_path / "out.geojson",
        *flags,
        *period,
        "--export-graph",
        folder,
    )

    [window] = json.loads(result.stdout)["windows"]
    graph = nx.read_graphml(folder / "20240601T120000Z.graphml")
    sector = nx.get_node_attributes(graph, "sector")
    assert set(sector.values()) == set(window["workload"])
    assert sum(n for a, b, n in graph.edges(data="flights") if sector[a] != sector[b]) == window["handoffs"]
    features = json.loads((folder / "20240601T120000Z.geojson").read_text())["features"]
    shapes = [(shapely.geometry.shape(each["geometry"]), each["properties"]) for each in features]
    assert sum(shape.geom_type == "Point" for shape, _ in shapes) == len(graph)
    assert sum(shape.geom_type == "LineString" for shape, _ in shapes) == len(graph.edges)
    space = sum(shape.area * (about["upper"] - about["lower"]) for shape, about in shapes if shape.area)
    assert space == pytest.approx(8 * 200)


@pytest.mark.parametrize("kind", ["catalogue", "routes"])
def test_the_daemon_plans_on_the_graph_in_its_settings(tmp_path, blocks, kind):
    catalogue = tmp_path / "catalogue.toml"
    catalogue.write_text(CATALOGUE)
    graph = (
        {"kind": "routes", "flat": True} if kind == "routes" else {"blocks": blocks, "catalogue": catalogue}
    )
    settings = quick_settings(graph=graph, service={"horizon_hours": 1}, uncertainty={"enabled": True})
    centre = Centre(Database(f"sqlite:///{tmp_path}/db"), with_centre(airspace_of(), settings), settings)
    now = hour().start - 1800
    accept_forecast(centre, two_hubs(), now, period=hour())

    run_cycle(centre, now, roll)

    [published] = centre.plans(hour())
    centre.database.close()
    assert published.score.handoffs == 3
    assert list(published.configuration.sectors) == (["S1", "S2"] if kind == "routes" else ["EAST", "WEST"])


@pytest.mark.slow
def test_a_busy_hour_of_real_blocks_is_proved(shared):
    settings = Settings(
        planner={"effort": 0.2}, graph={"blocks": shared / "airspaces/bordeaux-blocks.geojson"}
    )
    traffic = api.read_traffic(shared / "data/europe-2018-01-01.csv.gz")
    airspace = api.read_airspace(shared / "airspaces/bordeaux.geojson", settings)

    [window] = api.plan(traffic, airspace, settings, start="2018-01-01T12:00", end="2018-01-01T13:00").windows

    assert (window["optimal"], window["sectors"] > 3, window["faults"], window["misses"]) == (
        True,
        True,
        [],
        [],
    )
    assert window["objective"] == window["handoffs"] + settings.weights.violation * window["violations"]
