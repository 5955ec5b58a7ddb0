"""The replies of the Network Manager's B2B services about flights, as an entry list."""

from collections.abc import Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element

from sectord.errors import InputError
from sectord.formats.text import quote
from sectord.formats.unpack import Content
from sectord.formats.xml_text import stream_elements
from sectord.formats.zones import UTC
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import TrafficTable, column_of
from sectord.windows import Window, parse_time

_PROFILES = ("ctfmAirspaceProfile", "rtfmAirspaceProfile", "ftfmAirspaceProfile")
"""Current, regulated and filed. The first that a flight has is its forecast."""
_OF_FLIGHT = {"flight_id": "id", "callsign": "aircraftId"}
_OF_FLIGHT |= {"departure": "aerodromeOfDeparture", "destination": "aerodromeOfDestination"}
_OF_ITEM = {"block": "airspaceId", "entry": "firstEntryTime", "exit": "lastExitTime"}
_OF_ITEM |= {"level": "firstEntryFlightLevel[unit='F']/level"}
_TERMS = ("status", "reason", "faultstring", "sendTime", "wef", "unt")


def read_reply(content: Content, tally: PointTally) -> TrafficTable:
    terms, rows, bare, flights = dict[str, str](), list[list[str]](), list[str](), 0
    for element in stream_elements(content, {"flight", *_TERMS}):
        if element.tag != "flight":
            terms.setdefault(element.tag, (element.text or "").strip())
            continue
        flights += 1
        name, callsign, *airports = _cells(element, _OF_FLIGHT, "flightId//")
        profile: list[Element] = next(filter(None, map(element.findall, _PROFILES)), [])
        blocks = [item for item in profile if item.findtext("airspaceType", "").strip() == "ES"]
        rows += ([name or callsign, callsign, *airports, *_cells(item, _OF_ITEM)] for item in blocks)
        bare += [] if blocks else [name or callsign]
    if terms.get("status") != "OK":
        said = ", ".join(f"{tag} {quote(terms[tag])}" for tag in _TERMS[:3] if tag in terms)
        raise InputError(f"{content.name}: no forecast of the Network Manager: it has {said or 'no status'}")
    if bare:
        complaint = (
            f"{content.name}: {len(bare):,} of {flights:,} flights have no airspace profile, such as "
            f"{quote(bare[0])}; ask for the fields {', '.join(reversed(_PROFILES))}"
        )
        if len(bare) == flights:
            raise InputError(complaint)
        tally.unreadable.append(complaint)
        tally.dropped["missing_profile"] += len(bare)
    try:
        issued, start, end = (parse_time(terms[tag]) if tag in terms else None for tag in _TERMS[3:])
    except InputError as error:
        raise InputError(f"{content.name}: sendTime or effectiveTrafficWindow: {error}") from None
    names, period = _OF_FLIGHT | _OF_ITEM, Window(start, end) if start and end and start < end else None
    columns = {role: column_of([row[at] for row in rows]) for at, role in enumerate(names)}
    table = TrafficTable(content.name, "B2B XML", names, columns, zone=UTC, issued=issued, period=period)
    return replace(table, place=lambda _, __, row: f"flight {quote(rows[row][0])}")


def _cells(element: Element, paths: Mapping[str, str], under: str = "") -> list[str]:
    return [element.findtext(under + path, "").strip() for path in paths.values()]
