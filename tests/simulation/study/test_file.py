import pytest

from sectord.errors import InputError
from sectord_sim.study.file import read_study

FILES = 'airspaces = { box = "box.geojson" }\ndays.monday.traffic = "monday.csv"\n'


@pytest.fixture
def read(tmp_path):
    for name in ("box.geojson", "monday.csv", "tuesday.csv"):
        (tmp_path / name).write_text(name)

    def read(text):
        (tmp_path / "study.toml").write_text(text)
        return read_study(tmp_path / "study.toml")

    return read


def test_there_is_a_run_for_each_combination(read, tmp_path):
    runs = read(
        FILES + 'days.tuesday.traffic = ["tuesday.csv"]\nseeds = [5, 6]\n'
        "[settings.usual]\n[settings.bold]\nuncertainty.overload_chance = 0.3\n"
    )
    assert len(runs) == len({run.key for run in runs}) == 8
    assert str(runs[3]) == "day monday, airspace box, settings bold, seed 6"
    assert (runs[3].settings.planner.seed, runs[3].settings.uncertainty.overload_chance) == (6, 0.3)
    assert runs[4].traffic == (tmp_path / "tuesday.csv",)


def test_a_run_is_known_by_what_it_is_made_of_and_not_by_its_names(read, tmp_path):
    key = read(FILES)[0].key
    assert read(FILES.replace("days.monday", "days.first") + "settings.a.planner.threads = 1")[0].key == key
    (tmp_path / "monday.csv").write_text("other flights")
    assert read(FILES)[0].key != key


@pytest.mark.parametrize(
    ("repertoire", "file"), [("known.geojson",) * 2, ("design", "design/catalogue.toml")]
)
def test_a_repertoire_lies_beside_the_study_and_counts_by_its_content(read, tmp_path, repertoire, file):
    (tmp_path / "design").mkdir()
    for name in ("design/blocks.geojson", file):
        (tmp_path / name).write_text("some shapes")
    study = FILES + f"settings.trained.graph.repertoire = '{repertoire}'"
    (run,) = read(study)
    assert run.settings.graph.repertoire == tmp_path / repertoire
    key = run.key
    (tmp_path / file).write_text("other shapes")
    assert read(study)[0].key != key


def test_no_secret_goes_to_the_workers(read, monkeypatch):
    monkeypatch.setenv("SECTORD_TOKEN", "secret")
    monkeypatch.setenv("SECTORD_SERVICE__DATABASE", "postgresql://user:secret@localhost/centre")
    settings = read(FILES)[0].settings
    assert settings.token is None
    assert "secret" not in settings.service.database.get_secret_value()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "days: is missing"),
        (FILES + "seed = 1", "seed: there is no such key"),
        (FILES + "seeds = [1, 1]", "seeds: lists a seed twice"),
        (FILES + "seeds = [1, -1]", "seeds no. 2: should be greater"),
        (FILES + "days.monday.from = 2024-06-01", "days, monday: `from` and `to` go together"),
        (FILES + "days.monday.scenario = 'storm.toml'", "there is no file .*storm.toml"),
        (FILES + "settings.bold.limits.lod = 1", "settings, bold: limits.lod: .*did you mean limits.load"),
        (FILES + "settings.bold.planner.seed = 1", "list it in `seeds`"),
    ],
)
def test_a_bad_study_is_refused_with_its_place_and_cause(read, text, message):
    with pytest.raises(InputError, match=f"study.toml: .*{message}"):
        read(text)
