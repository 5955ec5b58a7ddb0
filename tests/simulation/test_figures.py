from dataclasses import replace

import pytest

from sectord.airspace.repertoire import Repertoire
from sectord_sim.figures import assess
from sectord_sim.policies import following
from sectord_sim.report import write_report
from sectord_sim.wording import headlines
from tests.builders import box, busy_traffic
from tests.simulation.days import day_of, hourly

WHOLE, HALVES = {"A": box()}, {"A": box(east=2), "B": box(west=2)}
THIRDS = {"A": box(east=2), "B": box(west=2, east=3), "C": box(west=3)}
SCHEDULE = hourly(HALVES, *[WHOLE] * 11, HALVES, THIRDS)
"""From noon until two in the morning."""


@pytest.mark.parametrize(("known", "new"), [((), [3, 2]), ((HALVES,), [1, 2]), ((THIRDS, WHOLE), [1, 0])])
def test_a_shape_is_new_on_the_day_on_which_it_first_opens(known, new, tmp_path):
    day = day_of(busy_traffic((5,)), hours=14)
    if known:
        repertoire = Repertoire(tuple(each.sectors for each in hourly(*known)))
        day = replace(day, airspace=replace(day.airspace, repertoire=repertoire))
    figures = write_report(tmp_path, day, assess(day, following(SCHEDULE, day)), {})
    days = [(own["date"], own["sector_hours"], own["shapes"]) for own in figures["days"]]
    assert days == [("2024-06-01", 13, 3), ("2024-06-02", 5, 4)]
    assert [own["new_shapes"] for own in figures["days"]] == new
    assert headlines(figures["total"])["Shapes"] == f"5, {sum(new)} of them new"
    assert "Day by day" in (tmp_path / "report.html").read_text()
