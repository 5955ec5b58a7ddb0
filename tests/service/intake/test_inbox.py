import sys
from pathlib import Path

import pytest

from sectord.service.centre import Centre
from sectord.service.intake import inbox as inbox_module
from sectord.service.intake.inbox import Inbox
from sectord.store.database import UnavailableError
from sectord.store.traffic import list_forecasts
from tests.builders import NOON, airspace_of, eastbound, traffic_of, write_traffic
from tests.centres import hours, quick_settings


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "inbox"


@pytest.fixture
def centre(database):
    return Centre(database, airspace_of(), quick_settings(service={"inbox_settle_seconds": 5}))


@pytest.fixture
def look(centre, folder, monkeypatch):
    """Look into the inbox at each of some seconds, and return the flights that are then stored."""
    inbox = Inbox(centre, folder)

    def look_at(*seconds):
        for second in seconds:
            with monkeypatch.context() as patch:
                patch.setattr(inbox_module, "monotonic", lambda second=second: second)
                inbox.collect(lambda: NOON)
        return centre.traffic(hours(-1, 9)).ids

    return look_at


def drop(path, *names):
    return write_traffic(path, traffic_of(*map(eastbound, names)))


def files(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def test_a_file_is_taken_once_it_has_stopped_growing(look, folder):
    drop(folder / "day.csv", "A")
    assert look(0, 4) == ()
    drop(folder / "day.csv", "A", "B")
    assert look(6, 10) == ()
    assert look(11) == ("A", "B")
    assert files(folder) == ["stored/day.csv"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells whether a file is open")
def test_a_file_that_is_open_for_writing_is_left_alone_however_long(look, folder):
    with drop(folder / "day.csv", "A").open("a"):
        assert look(0, 1000) == ()
    assert look(1001) == ("A",)


def test_hidden_and_unfinished_files_and_links_are_left_alone(look, folder, tmp_path):
    drop(folder / ".day.csv", "A")
    drop(folder / "day.csv.part", "A")
    (folder / "link.csv").symlink_to(drop(tmp_path / "elsewhere.csv", "A"))
    assert look(0, 10) == ()
    assert files(folder) == [".day.csv", "day.csv.part", "link.csv"]


def test_a_bad_file_is_set_aside_with_the_reason_and_overwrites_nothing(look, folder):
    for second in (0, 20):
        (folder / "bad.csv").write_text(
            "flight_id,timestamp,longitude,altitude\nA,2024-06-01T12:00Z,1,35000\n"
        )
        drop(folder / "good.csv", "A")
        assert look(second, second + 10) == ("A",)
    assert files(folder / "rejected") == [
        "2-bad.csv",
        "2-bad.csv.reason.txt",
        "bad.csv",
        "bad.csv.reason.txt",
    ]
    assert "latitude" in (folder / "rejected/bad.csv.reason.txt").read_text()


def test_a_file_that_breaks_the_reader_blocks_no_other(look, folder, monkeypatch):
    read = inbox_module.read_forecast
    monkeypatch.setattr(
        inbox_module, "read_forecast", lambda *args: read(*args) if "good" in args[2] else 1 / 0
    )
    drop(folder / "bad.csv", "A")
    drop(folder / "good.csv", "B")
    assert look(0, 10) == ("B",)
    assert "bug" in (folder / "rejected/bad.csv.reason.txt").read_text()


def test_a_file_waits_for_the_database(look, folder, centre, monkeypatch):
    def unavailable():
        raise UnavailableError("away")

    drop(folder / "day.csv", "A")
    with monkeypatch.context() as patch:
        patch.setattr(centre.database, "writing", unavailable)
        with pytest.raises(UnavailableError):
            look(0, 10)
    assert files(folder) == ["day.csv"]
    assert look(11) == ("A",)


def test_a_file_that_cannot_be_moved_is_stored_only_once(look, folder, centre):
    Path(folder, "stored").write_text("in the way")
    drop(folder / "day.csv", "A")
    look(0, 10)
    drop(folder / "other.csv", "B")
    look(20, 30, 40)
    with centre.database.reading() as connection:
        assert [forecast.source for forecast in list_forecasts(connection, 2**53, 9)] == ["inbox", "inbox"]
