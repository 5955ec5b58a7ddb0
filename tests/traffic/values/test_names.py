import pytest

from sectord.errors import InputError
from tests.traffic.samples import HEADER, cruise, csv_of, load


def test_ids_stay_text():
    names = ("007", "1.50", "3e1234", "7", "NA")
    assert load(csv_of(row for name in names for row in cruise(name, 2))).traffic.ids == names


def test_padding_control_characters_and_accents_do_not_split_a_flight():
    spellings = ("Zo\u00eb", " Zo\u00eb ", "Zoe\u0308", "Zo\u00eb\0")
    rows = [(name, *row[1:]) for name, row in zip(spellings, cruise(points=4), strict=True)]
    traffic = load(csv_of(rows)).traffic
    assert (traffic.ids, len(traffic.time)) == (("Zo\u00eb",), 4)


def test_a_missing_callsign_is_the_one_that_the_aircraft_sent_nearest_in_time():
    callsigns = ["", "OUT1", "NULL", "OUT1", "BACK2", "BACK2", ""]
    rows = [
        (f"{callsign},4b1805", *row[1:]) for callsign, row in zip(callsigns, cruise(points=7), strict=True)
    ]
    rows += cruise(",3c6444", 2)
    reading = load(csv_of(rows, HEADER.replace("flight_id", "callsign,icao24")))
    assert {f.id: len(f.time) for f in reading.traffic} == {"OUT1-4b1805": 4, "BACK2-4b1805": 3, "3c6444": 2}
    assert reading.tally.repaired["missing_callsign"] == 3


def test_an_endless_id_is_refused():
    with pytest.raises(InputError, match=r"line 2: .* longer than the limit of 200 characters"):
        load(csv_of(cruise("A" * 201)))
