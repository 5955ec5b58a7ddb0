import re
from dataclasses import replace

import pytest

from sectord.airspace.repertoire import Repertoire
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson, write_schedule
from sectord.airspace.shapes import shape_id
from sectord.centre.load import load_airspace
from sectord.errors import InputError
from sectord.graph.blocked import labelled
from sectord.scoring import score_schedule
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from sectord.workload.summary import summarize
from tests.builders import airspace_of, box, configuration_of, hour, traffic_of, write_airspace
from tests.graph.builders import grid_blocks, write_blocks


def split(longitude, number=0):
    return configuration_of(hour(number), W=box(east=longitude), E=box(west=longitude))


def ids_of(*volumes):
    return {shape_id((volume,)) for volume in volumes}


def new_shapes(schedule, airspace):
    demand = find_demand(traffic_of(), airspace, Settings().workload)
    score = score_schedule(demand, airspace, labelled(schedule, airspace), Settings())
    return summarize(score)["total"]["new_shapes"]


@pytest.fixture
def load(tmp_path):
    path = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    return lambda **graph: load_airspace(path, Settings(graph=graph))


@pytest.fixture
def design(tmp_path):
    (folder := tmp_path / "design").mkdir()
    write_blocks(folder / "blocks.geojson", grid_blocks(2, (200, 400)))
    (folder / "catalogue.toml").write_text('ALL = ["A1", "B1"]\nW = ["A1"]\nE = ["B1"]')
    return folder


def test_a_schedule_gives_each_of_its_runs_with_the_latest_last(load, tmp_path):
    write_schedule(tmp_path / "known", Schedule((split(1), split(1, 1), split(3, 2))))
    assert load(repertoire=tmp_path / "known").repertoire.groups == (split(1).sectors, split(3).sectors)


def test_a_design_gives_its_catalogue_and_does_not_bind_the_plan_to_its_blocks(load, design):
    airspace = load(repertoire=design)
    assert airspace.repertoire.ids == ids_of(box(), box(east=2), box(west=2))
    assert airspace == airspace_of()


@pytest.mark.parametrize("name", ["blocks.geojson", "catalogue.toml"])
def test_a_folder_that_is_no_design_is_refused(load, design, name):
    (design / name).unlink()
    with pytest.raises(InputError, match=f"design: a repertoire is a schedule or a design, .* no {name}"):
        load(repertoire=design)


def test_a_design_of_another_airspace_is_refused(load, design):
    write_blocks(design / "blocks.geojson", {"A1": box(east=2), "B1": box(west=2, east=5)})
    with pytest.raises(InputError, match=r"blocks\.geojson: .*'B1' reaches out of the airspace"):
        load(repertoire=design)


@pytest.mark.parametrize(
    ("configurations", "message"),
    [
        ((), "the schedule has no windows"),
        ((split(1), configuration_of(hour(1), W=box(east=2))), f"its sectors for {hour(1)} do not fit"),
    ],
)
def test_a_schedule_that_does_not_fit_is_refused(load, tmp_path, configurations, message):
    write_schedule(tmp_path / "known", Schedule(configurations))
    with pytest.raises(InputError, match=re.escape(f"known: {message}")):
        load(repertoire=tmp_path / "known")


def test_a_missing_file_is_named(load, tmp_path):
    with pytest.raises(InputError, match="nowhere"):
        load(repertoire=tmp_path / "nowhere")


def test_a_shape_is_known_by_its_space_but_for_slivers():
    repertoire = Repertoire(({"OTHER": (box(east=2, upper=300), box(east=2, lower=300))},))
    marks = [repertoire.marked(split(longitude)).new for longitude in (2, 2.0005, 2.002)]
    assert marks == [{"E"}, {"E"}, {"W", "E"}]


def test_a_learnt_shape_is_new_until_it_was_learnt():
    repertoire = Repertoire(learnt={shape_id((box(east=2),)): hour(1).start})
    assert [repertoire.marked(split(2, number)).new for number in (0, 1)] == [{"W", "E"}, {"E"}]


def test_a_file_says_which_shapes_are_new_only_if_there_is_a_repertoire():
    def marks(airspace):
        features = schedule_to_geojson(labelled(Schedule((split(2),)), airspace))["features"]
        return {each["properties"]["sector"]: each["properties"].get("new") for each in features}

    knows_west = replace(airspace_of(), repertoire=Repertoire(({"X": (box(east=2),)},)))
    assert marks(knows_west) == {"W": False, "E": True}
    assert marks(airspace_of()) == {"W": None, "E": None}


def test_the_total_counts_each_shape_outside_the_repertoire_or_the_catalogue_once(load, design):
    schedule = Schedule((split(1), split(2, 1), split(1, 2)))
    approved = load(blocks=design / "blocks.geojson", catalogue=design / "catalogue.toml")
    assert [new_shapes(schedule, each) for each in (load(), load(repertoire=design), approved)] == [4, 2, 2]
