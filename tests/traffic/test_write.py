import numpy as np

from sectord.traffic.flights import Flight, Traffic
from sectord.traffic.write import traffic_to_csv
from tests.builders import NOON
from tests.traffic.samples import HEADER, load, rows_of


def test_names_cannot_become_formulas_and_read_back_as_they_were():
    columns = np.array([[NOON, NOON + 600.25], [-1 / 3, 0], [-1, 0.1], [35000, 35000.5]])
    traffic = Traffic.of([Flight("=SUM(A1,A2)", *columns, np.array(["@home", ""], object))])
    text = traffic_to_csv(traffic)
    assert (
        text.splitlines()[1]
        == """"'=SUM(A1,A2)",2024-06-01T12:00:00.000000Z,-0.3333333333333333,-1.0,35000.0,'@home"""
    )
    assert rows_of(load(text)) == rows_of(traffic)
    assert load(text).traffic.waypoint.tolist() == ["@home", ""]


def test_no_flights_give_a_header():
    assert traffic_to_csv(Traffic.of([])) == f"{HEADER}\n"
