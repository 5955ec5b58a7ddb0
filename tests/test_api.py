import re
from datetime import UTC, datetime
from pathlib import Path

import pytest

import sectord
from tests.builders import airspace_of, busy_traffic, write_airspace, write_traffic

MANUAL = (Path(__file__).parents[1] / "docs" / "python.md").read_text("utf-8")


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_traffic(tmp_path / "traffic.csv", busy_traffic((50,)))
    write_airspace(tmp_path / "airspace.geojson", airspace_of())
    names = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], names)
    assert names["scored"].total == names["result"].total
    assert names["result"].total["faults"] == 0


def test_what_is_offered_exists_and_is_in_the_manual():
    for name in sectord.__all__:
        assert getattr(sectord, name).__name__ == name
        assert f"`{name}" in MANUAL
    assert not hasattr(sectord, "plan_windows")


def test_a_result_serves_as_a_schedule_and_a_datetime_as_a_time():
    traffic, airspace, shares = busy_traffic((10,)), airspace_of(), []
    period = {"start": datetime(2024, 6, 1, 12, tzinfo=UTC), "end": "2024-06-01T15:00+02:00"}
    result = sectord.plan(traffic, airspace, **period, progress=shares.append)
    again = sectord.plan(traffic, airspace, **period, previous=result)
    total = sectord.evaluate(traffic, airspace, again, **period, against=result).total
    assert (total["windows"], total["faults"], total["revised"], shares[-1]) == (1, 0, 0, 1)


def test_half_a_period_is_refused():
    with pytest.raises(sectord.InputError, match="start and end go together"):
        sectord.plan(busy_traffic((1,)), airspace_of(), start="2024-06-01T12:00Z")
