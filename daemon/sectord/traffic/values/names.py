"""The names of flights and beacons. They stay text: 007 is not 7, and 3e1234 is no number."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from numpy.typing import NDArray

from sectord.arrays import Floats, Ints
from sectord.errors import InputError
from sectord.formats.cells import unescape_cell
from sectord.formats.text import plain_text
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.reading import Tally
from sectord.traffic.tables.columns import NAME_ROLES
from sectord.traffic.tables.table import Table
from sectord.traffic.values.numbers import as_text

MAX_NAME_LENGTH = 200
Names = tuple[list[str], Ints]
"""The names in a column, and each row's index into them."""

_NO_CALLSIGN = ("", "NULL", "None", "nan", "NaN", "<NA>")


def read_ids(table: Table, times: Floats, tally: Tally) -> Names:
    """Each row's id. A callsign and an address together make `SWR12-4b1805`."""
    roles = [role for role in NAME_ROLES if role in table.columns]
    if len(roles) == 1:
        return read_names(table, roles[0])
    callsigns, callsign = read_names(table, "callsign")
    addresses, address = read_names(table, "icao24")
    callsigns = ["" if name in _NO_CALLSIGN else name for name in callsigns]
    unnamed = np.array([not name for name in callsigns], bool)[callsign]
    if unnamed.any():
        known = np.array([bool(name) for name in addresses], bool)[address] & ~np.isnan(times)
        rows = pd.DataFrame({"time": times, "address": address, "callsign": callsign})
        found = _nearest_callsigns(rows[unnamed & known], rows[~unnamed & known])
        callsign[found.index] = found
        tally.repaired["missing_callsign"] += len(found)
    return pair_names((callsigns, callsign), (addresses, address))


def pair_names(first: Names, second: Names) -> Names:
    """The names of two columns, joined by a hyphen."""
    (firsts, first_rows), (seconds, second_rows) = first, second
    rows, pairs = pd.factorize(first_rows * len(seconds) + second_rows)
    parts = (divmod(pair, len(seconds)) for pair in pairs.tolist())
    return ["-".join(filter(None, (firsts[a], seconds[b]))) for a, b in parts], rows


def read_waypoints(table: Table) -> NDArray[np.object_] | None:
    if "waypoint" not in table.columns:
        return None
    names, rows = read_names(table, "waypoint")
    return np.array(names, object)[rows] if any(names) else None


def read_names(table: Table, role: str) -> Names:
    cells = as_text(table, role)
    distinct = pc.unique(cells)
    rows = pc.index_in(cells, distinct).to_numpy().astype(np.int64)
    names = [plain_text(cell) for cell in distinct.to_pylist()]
    if table.format.startswith("CSV"):
        names = [unescape_cell(name) for name in names]
    if (longest := max(names, key=len, default="")) and len(longest) > MAX_NAME_LENGTH:
        row = int((rows == names.index(longest)).argmax())
        raise InputError(f"{table.cite(role, row)}, longer than the limit of {MAX_NAME_LENGTH} characters")
    merged, unique = pd.factorize(np.array(names, object))
    return list(unique), rows if len(unique) == len(names) else merged[rows]


def _nearest_callsigns(unnamed: pd.DataFrame, named: pd.DataFrame) -> pd.Series:
    """An aircraft sends its callsign less often than its position: take the nearest in time."""
    unnamed = unnamed.drop(columns="callsign").sort_values("time")
    named = named.sort_values("time")
    found = pd.merge_asof(
        unnamed, named, on="time", by="address", direction="nearest", tolerance=MAX_GAP_SECONDS
    )
    return found.set_index(unnamed.index).callsign.dropna().astype(np.int64)
