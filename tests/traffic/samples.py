"""Traffic files for the tests of reading."""

import io

import numpy as np
import openpyxl

from sectord.settings.input import InputSettings
from sectord.traffic.read import load_traffic
from sectord.traffic.write import entry_list_to_csv
from sectord.windows import format_time
from tests.builders import NOON

HEADER = "flight_id,timestamp,latitude,longitude,altitude"
CLEAN = f"""{HEADER}
A1,2024-06-01T12:00:00Z,46.5,-0.25,35000
A1,2024-06-01T12:10:00Z,47.5,0.75,36000
B2,2024-06-01T12:05:00Z,45.125,1.5,31000
B2,2024-06-01T12:15:00Z,46.125,0.5,31000
"""
CLEAN_ROWS = [
    ("A1", 0, 46.5, -0.25, 35000),
    ("A1", 600, 47.5, 0.75, 36000),
    ("B2", 300, 45.125, 1.5, 31000),
    ("B2", 900, 46.125, 0.5, 31000),
]


def load(content, **settings):
    data = content.encode() if isinstance(content, str) else content
    return load_traffic(data, InputSettings(**settings), name="day.csv")


def workbook(**sheets):
    """The bytes of one with these rows in each sheet."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def flights_of(rows):
    """The traffic of an entry list with these flights, blocks, entries and exits."""
    return load(entry_list_to_csv(rows)).traffic


def rows_of(reading):
    """Each point as (id, seconds after noon, latitude, longitude, feet)."""
    traffic = getattr(reading, "traffic", reading)
    ids = np.repeat(np.array(traffic.ids, object), np.diff(traffic.offsets))
    columns = (ids, traffic.time - NOON, traffic.latitude, traffic.longitude, traffic.altitude)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def csv_of(rows, header=HEADER):
    lines = (f"{name},{format_time(NOON + time)},{lat},{lon},{feet}\n" for name, time, lat, lon, feet in rows)
    return f"{header}\n{''.join(lines)}"


def cruise(name="A1", points=20, start=0, latitude=46.0, feet=35000, step=10):
    """Rows of a flight to the east at about 400 knots."""
    return [(name, start + step * n, latitude, round(7 + step * n / 375, 5), feet) for n in range(points)]


def nm_flight(name, **profiles):
    """A flight of the Network Manager, with the second after noon at which each profile enters A1."""
    items = (
        f"<{kind}tfmAirspaceProfile><airspaceId>{airspace}</airspaceId><airspaceType>{type_}</airspaceType>"
        f"<firstEntryTime>{_nm_time(at)}</firstEntryTime><lastExitTime>{_nm_time(at + 300)}</lastExitTime>"
        "<firstEntryFlightLevel><unit>F</unit><level>350</level></firstEntryFlightLevel>"
        f"</{kind}tfmAirspaceProfile>"
        for kind, at in profiles.items()
        for airspace, type_ in (("ALL", "CS"), ("A1", "ES"))
    )
    keys = "<keys><aircraftId>ZZA1</aircraftId><aerodromeOfDeparture>XAAA</aerodromeOfDeparture></keys>"
    return f"<flights><flight><flightId><id>{name}</id>{keys}</flightId>{''.join(items)}</flight></flights>"


def nm_reply(*flights, sent=-600):
    """For the two hours from noon."""
    return (
        '<?xml version="1.0" encoding="utf-8"?><S:Envelope xmlns:S="urn:soap"><S:Body><Reply xmlns="urn:nm">'
        f"<sendTime>{_nm_time(sent)}</sendTime><status>OK</status><data>{''.join(flights)}"
        f"<effectiveTrafficWindow><wef>{_nm_time(0)[:-3]}</wef><unt>{_nm_time(7200)[:-3]}</unt>"
        "</effectiveTrafficWindow></data></Reply></S:Body></S:Envelope>"
    )


def _nm_time(seconds):
    return format_time(NOON + seconds).replace("T", " ").rstrip("Z")
