"""The problem as a networkx graph, and a partition of it handed back."""

import json
from itertools import pairwise

import networkx as nx
import pytest

import sectord
from sectord.graph.graphml import to_graphml
from sectord.traffic.write import traffic_to_csv
from sectord.windows import format_time
from tests.builders import airspace_of, hour, traffic_of, write_airspace
from tests.graph.builders import grid_blocks, routed, two_hubs, write_blocks

PERIOD = {"start": format_time(hour().start), "end": format_time(hour().end)}
ROUTES = sectord.Settings(graph={"kind": "routes"})
OF_THE_SEARCH = {"reason", "misses", "optimal", "objective", "bound", "gap"}


@pytest.fixture
def graph():
    [graph] = sectord.graphs(two_hubs(), airspace_of(), ROUTES, **PERIOD)
    return graph


def parted(graph, sector_of):
    nx.set_node_attributes(graph, {n: sector_of(x) for n, x in graph.nodes(data="longitude")}, "sector")
    return graph


def test_a_graph_has_the_path_of_each_flight_and_the_conflicts():
    eastwards = routed("E", 0, 300, ("W", -1, 0), ("A", 1, 0), ("X", 2, 0), ("B", 3, 0), ("E", 5, 0))
    northwards = routed("N", 450, 300, ("S", 2, -2), ("X", 2, 0), ("N", 2, 2))

    [graph] = sectord.graphs(traffic_of(eastwards, northwards), airspace_of(), ROUTES, **PERIOD)

    beacon = {vertex: name.split()[0] for vertex, name in graph.nodes(data="name")}
    paths = {path["flight"]: path for path in graph.graph["paths"]}
    assert [beacon[vertex] for vertex in paths["E"]["vertices"]] == ["A", "X", "B"]
    assert paths["E"]["times"] == pytest.approx([450, 1125, 1575, 2250], abs=3)
    [conflict] = graph.graph["conflicts"]
    assert (conflict["flights"], beacon[conflict["vertex"]]) == (["E", "N"], "X")
    assert (conflict["time"], conflict["near"]) == (1350, [conflict["vertex"]])
    assert [graph.edges[step]["flights"] for step in pairwise(paths["E"]["vertices"])] == [1, 1]


def test_a_partition_of_ones_own_is_drawn_and_scored(graph):
    result = sectord.evaluate(two_hubs(), airspace_of(), parted(graph, lambda x: "WEST" if x < 2 else "EAST"))

    [window] = result.windows
    assert (sorted(window["workload"]), window["handoffs"], window["faults"]) == (["EAST", "WEST"], 3, [])
    [again] = sectord.graphs(two_hubs(), airspace_of(), ROUTES, schedule=result)
    assert dict(again.nodes(data="sector")) == dict(graph.nodes(data="sector"))


def test_numbered_sectors_get_our_names_and_one_in_pieces_is_a_fault(graph):
    [window] = sectord.evaluate(
        two_hubs(), airspace_of(), [parted(graph, lambda x: int(2 < x < 2.5))]
    ).windows

    assert sorted(window["workload"]) == ["S1", "S2"]
    assert [fault for fault in window["faults"] if "pieces" in fault]


def test_the_method_draws_its_partition_as_it_would_be_drawn_for_anyone():
    settings = sectord.Settings(graph={"kind": "routes", "method": "rkl-cp"}, planner={"fluid": True})
    planned = sectord.plan(two_hubs(), airspace_of(), settings, **PERIOD)
    [graph] = sectord.graphs(two_hubs(), airspace_of(), settings, schedule=planned)
    del graph.graph["walls"]

    assert sectord.evaluate(two_hubs(), airspace_of(), graph, settings).total == planned.total


@pytest.mark.parametrize("kind", ["blocks", "routes", "cells"])
def test_an_exported_partition_gets_the_same_figures_and_a_changed_one_its_own(run, tmp_path, kind):
    (tmp_path / "traffic.csv").write_text(traffic_to_csv(two_hubs()))
    airspace, folder = write_airspace(tmp_path / "airspace.geojson", airspace_of()), tmp_path / "graphs"
    blocks = ["--blocks", write_blocks(tmp_path / "blocks.geojson", grid_blocks())] * (kind == "blocks")
    day = tmp_path / "traffic.csv", "--airspace", airspace, *blocks, "--json"
    flags = "--graph", "routes" if kind == "routes" else "cells", "--effort", 0.1, "--export-graph", folder
    period = "--from", PERIOD["start"], "--to", format_time(hour(2).end)  # the last hour has no flight

    planned = json.loads(run("plan", *day, *flags, *period, "--out", tmp_path / "plan.geojson").stdout)
    scored = json.loads(run("evaluate", *day, "--schedule", folder).stdout)

    assert scored["total"] == planned["total"]
    for one, other in zip(scored["windows"], planned["windows"], strict=True):
        assert all(one[key] == other[key] for key in other.keys() - OF_THE_SEARCH)

    first, drawn = folder / "20240601T120000Z.graphml", tmp_path / "drawn.geojson"
    nx.write_graphml(parted(nx.read_graphml(first), lambda x: "ALL"), first)
    [window] = json.loads(run("evaluate", *day, "--schedule", first, "--out", drawn).stdout)["windows"]
    assert (list(window["workload"]), window["handoffs"], window["faults"]) == (["ALL"], 0, [])
    assert {each["properties"]["sector"] for each in json.loads(drawn.read_text())["features"]} == {"ALL"}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda graph: graph.nodes[1].pop("sector"), "the vertex 1 needs a name or a number"),
        (lambda graph: graph.nodes[1].update(sector=float("nan")), "the vertex 1 needs a name or a number"),
        (lambda graph: graph.remove_node(1), "not the graph of this traffic.*vertices"),
        (lambda graph: graph.nodes[1].update(latitude=0.9), "its vertex 1 lies elsewhere"),
        (lambda graph: graph.graph.clear(), "no attribute `kind`"),
        (lambda graph: graph.graph.update(start="soon"), "soon"),
        (lambda graph: graph.graph.update(kind="blocks"), "give their file too"),
    ],
)
def test_a_graph_that_is_no_partition_of_this_traffic_is_refused(graph, spoil, words):
    spoil(graph)
    with pytest.raises(sectord.InputError, match=rf"schedule\[0\]: .*{words}"):
        sectord.evaluate(two_hubs(), airspace_of(), [graph])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text[:-40], "not valid XML, or cut short"),
        (lambda text: text.replace("\n", '<!DOCTYPE d [<!ENTITY a "a">]>', 1), "entities, which are refused"),
        (lambda text: "<html></html>", "not the GraphML of a window"),
    ],
)
def test_a_damaged_file_is_named(graph, tmp_path, spoil, words):
    (tmp_path / "noon.graphml").write_text(spoil(to_graphml(graph)))
    with pytest.raises(sectord.InputError, match=rf"noon\.graphml: .*{words}"):
        sectord.evaluate(two_hubs(), airspace_of(), tmp_path)


def test_cells_have_no_graph_without_a_schedule():
    with pytest.raises(sectord.InputError, match="cells have no graph until they are drawn"):
        sectord.graphs(two_hubs(), airspace_of())
