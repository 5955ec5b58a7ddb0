"""The names of flights and beacons. They stay text: 007 is not 7, and 3e1234 is no number."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from sectord.arrays import Floats, Ints
from sectord.errors import InputError
from sectord.formats.cells import unescape_cell
from sectord.formats.text import plain_text, simplify
from sectord.formats.workbook import NO_VALUE
from sectord.traffic.flights import MAX_GAP_SECONDS, Details
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.columns import AIRPORT_ROLES
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.values.numbers import as_text, is_text

MAX_NAME_LENGTH = 200
Names = tuple[list[str], Ints]
"""The names in a column, and each row's index into them."""

_NO_CALLSIGN = ("", "NULL", "None", "nan", "NaN", "<NA>")
_ADDRESS = re.compile(r"~?(?:0x)?[0-9a-f]{5,8}", re.I)


def read_ids(
    table: TrafficTable, times: Floats, tally: PointTally
) -> tuple[Names, dict[str, str], tuple[list[Details], Ints | None]]:
    """Ids, the address behind each, and details. A callsign and an address make `SWR12-4b1805`."""
    ids = read_names(table, "flight_id") if "flight_id" in table.columns else None
    addresses = read_names(table, "icao24") if "icao24" in table.columns else None
    callsigns = read_names(table, "callsign") if "callsign" in table.columns and not ids else None
    # `icao` is as often the code of an airport or a type, and an id has no need of a registration.
    if addresses and (ids or callsigns) and not _are_hex(addresses[0]):
        addresses = None if ids or simplify(table.names["icao24"]) == "icao" else addresses
    if callsigns and addresses:
        ids = pair_names(callsigns := _fill_callsigns(callsigns, addresses, times, tally), addresses)
    elif callsigns:
        ids = callsigns = _only_callsign(callsigns, tally) if "position" in table.columns else callsigns
    ids = ids or read_names(table, "icao24")
    is_described = table.columns.keys() & {"callsign", *AIRPORT_ROLES}
    details = read_details(table, callsigns) if is_described else ([], None)
    return ids, _address_of_each(ids, addresses) if addresses else {}, details


def read_details(table: TrafficTable, callsigns: Names | None) -> tuple[list[Details], Ints]:
    """The callsigns and airports that occur together, and each row's index into them."""
    airports = (_read_detail(table, role) for role in AIRPORT_ROLES)
    together, rows = _together(callsigns or _read_detail(table, "callsign"), *airports)
    return list(map(Details, *together)), rows.astype(np.int32)


def pair_names(first: Names, second: Names) -> Names:
    """The names of two columns, joined by a hyphen."""
    together, rows = _together(first, second)
    return [f"{a}-{b}" if a and b else a or b for a, b in zip(*together, strict=True)], rows


def read_waypoints(table: TrafficTable) -> NDArray[np.object_] | None:
    if "waypoint" not in table.columns:
        return None
    names, rows = read_names(table, "waypoint")
    return np.array(names, object)[rows] if any(names) else None


def read_names(table: TrafficTable, role: str) -> Names:
    encoded = pc.dictionary_encode(as_text(table, role)).combine_chunks()
    distinct, rows = encoded.dictionary, encoded.indices.to_numpy().astype(np.int64)
    names = ["" if cell == NO_VALUE else plain_text(cell) for cell in distinct.to_pylist()]
    if table.format.startswith("CSV"):
        names = [unescape_cell(name) for name in names]
    if (longest := max(names, key=len, default="")) and len(longest) > MAX_NAME_LENGTH:
        row = int((rows == names.index(longest)).argmax())
        raise InputError(f"{table.cite(role, row)}, longer than the limit of {MAX_NAME_LENGTH} characters")
    merged, unique = pd.factorize(np.array(names, object))
    return list(unique), rows if len(unique) == len(names) else merged[rows]


def _read_detail(table: TrafficTable, role: str) -> Names:
    """No file is refused for what only describes its flights."""
    if role not in table.columns or not is_text(table.columns[role].type):
        return [""], np.broadcast_to(0, len(table))
    cells = pc.utf8_slice_codeunits(table.columns[role], 0, MAX_NAME_LENGTH)
    names, rows = read_names(replace(table, columns={role: cells}), role)
    return ["" if name in (*_NO_CALLSIGN, "-") else name for name in names], rows


def _together(*columns: Names) -> tuple[list[list[Any]], Ints]:
    """The names that occur in one row, by column, and each row's index into them."""
    (firsts, rows), *others = columns
    together = [np.array(firsts, object)]
    for names, own in others:
        pairs = np.arange(len(together[0]))
        if len(names) != 1:
            rows, pairs = pd.factorize(rows * len(names) + own)
        earlier, later = np.divmod(pairs, len(names))
        together = [*(column[earlier] for column in together), np.array(names, object)[later]]
    return [column.tolist() for column in together], rows


def _are_hex(names: list[str]) -> bool:
    return all(_ADDRESS.fullmatch(name) for name in names[:100] if name not in _NO_CALLSIGN)


def _address_of_each(ids: Names, addresses: Names) -> dict[str, str]:
    numbers = np.zeros(len(ids[0]), np.int64)
    numbers[ids[1]] = addresses[1]
    owners = zip(ids[0], (addresses[0][number] for number in numbers), strict=True)
    return {name: owner.casefold() for name, owner in owners if owner not in _NO_CALLSIGN}


def _only_callsign(callsigns: Names, tally: PointTally) -> Names:
    """Flightradar24 has a file for each flight, whose first rows often lack the callsign."""
    names, rows = callsigns
    if len(names) != 2 or "" not in names:
        return callsigns
    tally.repaired["missing_callsign"] += int(np.count_nonzero(rows == names.index("")))
    return [max(names)], np.zeros_like(rows)


def _fill_callsigns(callsigns: Names, addresses: Names, times: Floats, tally: PointTally) -> Names:
    names, callsign = ["" if name in _NO_CALLSIGN else name for name in callsigns[0]], callsigns[1]
    unnamed = np.array([not name for name in names], bool)[callsign]
    if unnamed.any():
        known = np.array([bool(name) for name in addresses[0]], bool)[addresses[1]] & ~np.isnan(times)
        rows = pd.DataFrame({"time": times, "address": addresses[1], "callsign": callsign})
        found = _nearest_callsigns(rows[unnamed & known], rows[~unnamed & known])
        callsign[found.index] = found
        tally.repaired["missing_callsign"] += len(found)
    return names, callsign


def _nearest_callsigns(unnamed: pd.DataFrame, named: pd.DataFrame) -> pd.Series:
    """An aircraft sends its callsign less often than its position: take the nearest in time."""
    unnamed = unnamed.drop(columns="callsign").sort_values("time")
    named = named.sort_values("time")
    found = pd.merge_asof(
        unnamed, named, on="time", by="address", direction="nearest", tolerance=MAX_GAP_SECONDS
    )
    return found.set_index(unnamed.index).callsign.dropna().astype(np.int64)
