"""Files that a release read or wrote, in a folder named after it. `scores.json` has what it made of them."""

import json
from pathlib import Path

import pytest

import sectord
from sectord.airspace.schedule_file import read_schedule, schedule_to_geojson

HERE = Path(__file__).parent
SCORES = [
    pytest.param(path.parent, score, id=f"{path.parent.name}-{score['traffic']}-{score['schedule']}")
    for path in sorted(HERE.glob("*/scores.json"))
    for score in json.loads(path.read_text())
]
BBCF3C3 = HERE / "bbcf3c3"


def shapes_in(document):
    return [(each["properties"]["sector"], each["properties"]["shape"]) for each in document["features"]]


@pytest.mark.parametrize(("folder", "score"), SCORES)
def test_a_stored_schedule_scores_as_it_did(folder, score):
    settings = sectord.Settings(graph={key: folder / name for key, name in score["graph"].items()})
    files = (folder / name for name in (score["traffic"], "airspace.geojson", score["schedule"]))
    total = sectord.evaluate(*files, settings).total
    assert {key: total[key] for key in score["total"]} == score["total"]


@pytest.mark.parametrize("name", ["drawn.geojson", "scheme.geojson"])
def test_a_stored_shape_keeps_its_id(name):
    stored = json.loads((BBCF3C3 / name).read_text())
    assert shapes_in(schedule_to_geojson(read_schedule(BBCF3C3 / name))) == shapes_in(stored)


def test_a_stored_schedule_serves_as_a_repertoire():
    settings = sectord.Settings(graph={"repertoire": BBCF3C3 / "drawn.geojson"}, planner={"effort": 0.1})
    period = {"start": "2024-06-01T12:00Z", "end": "2024-06-01T14:00Z"}
    plan = sectord.plan(BBCF3C3 / "traffic.csv", BBCF3C3 / "airspace.geojson", settings, **period)
    assert (plan.total["new_shapes"], plan.total["faults"], plan.total["overloaded"]) == (0, 0, 0)


def test_a_stored_centre_gives_the_scheme_that_it_gave(tmp_path):
    graph = {"blocks": BBCF3C3 / "blocks.geojson", "catalogue": BBCF3C3 / "centre.toml"}
    settings = sectord.Settings(graph=graph, planner={"window_minutes": 20})
    period = {"start": "2024-06-01T12:00Z", "end": "2024-06-01T14:00Z"}
    plan = sectord.plan(BBCF3C3 / "entries.csv", BBCF3C3 / "airspace.geojson", settings, **period)
    plan.save(tmp_path / "scheme.cos")
    assert (tmp_path / "scheme.cos").read_text() == (BBCF3C3 / "scheme.cos").read_text()
