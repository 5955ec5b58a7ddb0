import pytest

from sectord.errors import InputError
from tests.traffic.samples import CLEAN, CLEAN_ROWS, HEADER, csv_of, load, rows_of


@pytest.mark.parametrize(
    "header",
    [
        "Flight ID, Time (UTC) ,LAT,LON,Alt [ft]",
        "acid,ts,latitude_deg,lng,alt_baro",
        "id,Date,Lat.,Long.,height",
        "id_flight,UTC time,deg_lat,GPS Longitude,ft_altitude",
        "icao,time_unix,Y,X,Altitude (ft AMSL)",
        "hex_id,now,position.latitude,position.longitude,altitude_baro",
    ],
)
def test_usual_names_are_known_however_they_are_written(header):
    assert rows_of(load(csv_of(CLEAN_ROWS, header))) == CLEAN_ROWS


def test_a_setting_maps_unusual_names_and_wins_over_usual_ones():
    text = csv_of(CLEAN_ROWS, "Flug,Zeit,longitude,latitude,Höhe")
    columns = {
        "flight_id": "flug",
        "timestamp": "Zeit",
        "latitude": "longitude",
        "longitude": "latitude",
        "altitude": "Höhe",
    }
    assert rows_of(load(text, columns=columns)) == CLEAN_ROWS


def test_a_missing_column_is_named_with_those_there_are_and_the_setting():
    with pytest.raises(
        InputError, match=r"line 1: no column for altitude among .*'Höhe'.*input\.columns\.altitude"
    ):
        load(CLEAN.replace("altitude", "Höhe"))


def test_a_column_that_is_there_twice_is_refused():
    with pytest.raises(InputError, match="two columns are called 'altitude'"):
        load(f"{HEADER},altitude\n")


@pytest.mark.parametrize(
    ("header", "cell", "name"),
    [("callsign,icao", "4B1805", "A1-4B1805"), ("callsign,icao", "LSZH", "A1"), ("id,icao", "LSZH", "A1")],
)
def test_a_column_called_icao_is_an_address_only_if_it_looks_like_one(header, cell, name):
    rows = [(f"A1,{cell}", *row[1:]) for row in CLEAN_ROWS[:2]]
    assert load(csv_of(rows, HEADER.replace("flight_id", header))).traffic.ids == (name,)


def test_a_column_that_numbers_the_rows_is_not_taken_for_the_flight():
    lines = CLEAN.replace("flight_id", "callsign").splitlines()
    text = "".join(f"{number or 'id'},{line}\n" for number, line in enumerate(lines))
    assert rows_of(load(text)) == CLEAN_ROWS


def test_opensky_state_vectors_are_in_metres():
    reading = load(
        "time,icao24,lat,lon,velocity,heading,vertrate,callsign,onground,alert,spi,squawk,"
        "baroaltitude,geoaltitude,lastposupdate,lastcontact\n"
        "1717243200,3e1234,46.5,7.0,230,90,0,DLH4AB  ,0,0,0,1000,10668.0,10900.1,1717243199,0\n"
        "1717243210,3e1234,46.5,7.03,230,90,0,,0,0,0,1000,10972.8,11200.2,1717243209,0\n"
    )
    assert rows_of(reading) == [
        ("DLH4AB-3e1234", 0, 46.5, 7, 35000),
        ("DLH4AB-3e1234", 10, 46.5, 7.03, 36000),
    ]


def test_the_archives_point_profiles_are_day_first_in_utc_and_flight_levels():
    reading = load(
        '"ECTRL ID","Sequence Number","Time Over","Flight Level","Latitude","Longitude"\n'
        '"184408024","0","01-06-2024 12:00:00","0","47.45","8.55"\n'
        '"184408024","1","01-06-2024 12:20:00","330","48.5","6.5"\n',
        time_zone="Europe/Zurich",
        date_order="month-first",
    )
    assert rows_of(reading) == [("184408024", 0, 47.45, 8.55, 0), ("184408024", 1200, 48.5, 6.5, 33000)]
