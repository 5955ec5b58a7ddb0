"""Barcelona's day and NEST's real files, against the referee and against NEST's own figures."""

from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from fastapi.testclient import TestClient

import sectord
from benchmarks.scheme import referee, without_positions
from sectord.airspace.features import read_texts
from sectord.airspace.nest import read_outlines, read_sectors
from sectord.centre.cos import read_openings
from sectord.graph.crossings import traffic_by_sector
from sectord.service.centre import Centre
from sectord.store.database import Database
from sectord.web.app import create_app
from sectord.windows import DAY, parse_time
from sectord.workload.passages import find_demand

pytestmark = pytest.mark.slow


def settings_of(shared, centre_file=None):
    graph = {
        "blocks": shared / "barcelona/blocks.geojson",
        "catalogue": centre_file or shared / "barcelona/centre.toml",
    }
    return sectord.Settings(graph=graph, planner={"window_minutes": 10})


@pytest.fixture(scope="module")
def entries(shared):
    return sectord.read_traffic(shared / "barcelona/entries.csv")


@pytest.fixture(scope="module")
def airspace(shared):
    return sectord.read_airspace(shared / "barcelona/blocks.geojson", settings_of(shared))


@pytest.mark.parametrize(
    ("budget", "is_staffed", "expected"),
    [(None, True, (213, 101.33)), (100, True, (215, 99.67)), (106.2, False, (148, 105.83))],
)
def test_the_optimum(shared, entries, tmp_path, budget, is_staffed, expected):
    settings = settings_of(shared, None if is_staffed else without_positions(shared, tmp_path))
    result = sectord.plan(
        entries, sectord.read_airspace(settings.graph.blocks, settings), settings, budget=budget
    )
    result.save(tmp_path / "plan.cos")
    judged = referee(shared, settings.graph.catalogue, tmp_path / "plan.cos")
    assert (judged["excess"], judged["sector_hours"], judged["faults"]) == (*expected, [])
    assert result.total["excess"] == judged["excess"]
    assert all(window["optimal"] for window in result.windows)


@pytest.mark.parametrize("name", ["opened.cos", "ico.cos"])
def test_evaluate_agrees_with_the_referee(shared, entries, airspace, name):
    total = sectord.evaluate(entries, airspace, shared / "barcelona" / name, settings_of(shared)).total
    judged = referee(shared, shared / "barcelona/centre.toml", shared / "barcelona" / name)
    for key in ("excess", "sector_hours", "changes"):
        assert round(total[key], 2) == judged[key]
    assert total["faults"] == len(judged["faults"])


def test_our_counts_are_close_to_nests(shared, entries, airspace):
    ours = traffic_by_sector(find_demand(entries, airspace, sectord.Settings().workload), airspace)
    edges = entries.starts.min() // DAY * DAY + np.linspace(0, DAY, 73)
    for name, counts in pd.read_csv(shared / "barcelona/nest-counts.csv", index_col=0).items():
        assert np.abs(ours[name].entries(edges) - counts).sum() <= 6, name


def test_the_real_lists_give_the_rows_of_the_csv(shared, entries):
    listed = sectord.read_traffic(sorted((shared / "nest").glob("EntryList_*.xlsx")))
    rows = [
        {(f.id, block[-3:], *times) for f in traffic for block, *times in f.rows}
        for traffic in (listed, entries)
    ]
    common = {row[1] for row in rows[0]} & {row[1] for row in rows[1]}
    assert len(common) == 5
    assert {row for row in rows[0] if row[1] in common} == {row for row in rows[1] if row[1] in common}


def test_a_real_list_is_posted_with_its_block(shared, airspace, tmp_path):
    (file,) = (shared / "nest").glob("EntryList_*CCL*.xlsx")
    with closing(Database(f"sqlite:///{tmp_path}/centre.db")) as database:
        app = create_app(
            Centre(database, airspace, settings_of(shared)), lambda: parse_time("2024-07-05"), None
        )
        client = TestClient(app, "http://localhost")
        receipt = client.post("/api/v1/forecasts?block=LECBCCL", content=file.read_bytes()).json()
    assert (receipt["entering"], receipt["warning"]) == (len(sectord.read_traffic(file)), None)


def test_both_pairs_of_airspace_files_give_the_same_sectors(shared):
    def read(shapes, members):
        (shapes,), (members,) = (
            read_texts(shared / f"nest/sectors_2307.{kind}.gz") for kind in (shapes, members)
        )
        outlines = read_outlines(shapes)
        return {
            name: np.concatenate(
                [
                    [p.lower, p.upper, *np.ravel(outlines[p.outline])]
                    for p in sorted(parts, key=lambda p: p[1:])
                ]
            )
            for name, parts in read_sectors(members).items()
        }

    fewer, more = read("gar", "gsl"), read("are", "sls")
    assert len(more) > len(fewer) == 1128
    for name, numbers in fewer.items():
        assert np.allclose(numbers, more[name], rtol=0, atol=1e-3), name


def test_nests_files_serve_as_airspace_and_blocks(shared):
    names, areas = "LECBCCL,LECBCCU,LECBVNI,LECBMN*", []
    for kind in ("are", "gsl"):
        path = shared / f"nest/sectors_2307.{kind}.gz"
        airspace = sectord.read_airspace(
            path, sectord.Settings(input={"airspace_name": names}, graph={"blocks": path})
        )
        assert {"LECBCCL", "LECBCCU", "LECBMNL", "LECBMNU"} <= set(airspace.blocks.names)
        areas.append(airspace.footprint.area)
    assert areas[0] == pytest.approx(areas[1], rel=1e-4)


def test_every_line_of_the_real_opening_schemes_is_read(shared):
    (text,) = read_texts(shared / "nest/OpeningScheme_1907.cos.gz")
    assert len(read_openings(text)) == text.data.count(b"/2019;") > 10_000
