"""From the cells of an entry list to its rows: one for each flight and block."""

import re
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from sectord.arrays import Floats, Ints
from sectord.errors import InputError
from sectord.formats.text import plain_text
from sectord.settings.input import InputSettings
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.joining import DETAILS
from sectord.traffic.reading import PointTally, Understood
from sectord.traffic.tables.columns import CROSSING_ROLES, NAME_ROLES
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.tables.usual import stated_unit
from sectord.traffic.values import numbers
from sectord.traffic.values.midnight import carry_over_midnight
from sectord.traffic.values.names import read_ids, read_names
from sectord.traffic.values.times import read_times
from sectord.traffic.values.units import HIGHEST_FT, to_feet
from sectord.windows import DAY, MINUTE

_NEST_NAME = re.compile(r"EntryList_.*?Crossing_[A-Za-z]+_(.+?)_\d{4}_\d{4}", re.I)


def only_block(table: TrafficTable, given: str | None) -> str | None:
    """That of a list with no column of blocks: as NEST names it, or the name of the file or the sheet."""
    if "block" in table.columns:
        if given is not None:
            raise InputError(f"{table.file}: it has a column of blocks, so no block can be given beside it")
        return None
    if named := given or _NEST_NAME.findall(table.file):
        return given or plain_text(named[-1])
    is_inside = table.file.endswith(")")
    name = table.file[:-1].rpartition(" (")[2] if is_inside else table.file
    stem, dot, _ = PurePath(name).name.partition(".")
    if not (stem and (dot or is_inside)):
        raise InputError(f"{table.file}: the entry list has no column of blocks: give its `block`")
    return plain_text(stem)


def read_rows(
    table: TrafficTable, block: str | None, settings: InputSettings, tally: PointTally
) -> tuple[pd.DataFrame, Understood]:
    """The usable rows, as `joining` takes them."""
    enter, dates = read_times(table, "entry", settings, tally)
    leave, _ = read_times(table, "exit", settings, tally, dates)
    leave[(leave < enter) & (leave + DAY - enter <= MAX_GAP_SECONDS)] += DAY  # The date was left behind.
    (ids, flight), _, (details, described) = read_ids(table, enter, tally)
    carry_over_midnight(flight, dates, enter, leave, tally, in_any_order="flight_id" in table.columns)
    blocks = read_names(table, "block") if block is None else ([block], np.zeros_like(flight))
    rows = pd.DataFrame({"id": _texts(ids, flight), "block": _texts(*blocks), "enter": enter, "leave": leave})
    rows["level"] = _levels(table) if "level" in table.columns else np.nan
    for at, name in enumerate(DETAILS):
        rows[name] = None if described is None else _texts([each[at] for each in details], described)
    if "flight_id" not in table.columns:  # An aircraft flies again, as a callsign does.
        rows["callsign"] = rows.callsign.fillna(rows.id)
    rows = _with_exits(table, _usable(table, rows, tally), tally)
    kind = f"entry list, as {table.format}"
    return rows, Understood(table.file, kind, table.encoding, table.names, "", dates.spelling)


def _texts(names: Sequence[object], rows: Ints) -> pd.Series:
    return pd.Series(np.array([name or None for name in names], object)[rows], dtype=object)


def _usable(table: TrafficTable, rows: pd.DataFrame, tally: PointTally) -> pd.DataFrame:
    """Each row that is dropped is a flight that is not counted, so the first of every kind is named."""
    no_entry, no_exit = (numbers.is_blank(numbers.tidy(numbers.as_text(table, r))) for r in CROSSING_ROLES)
    left, stay = ~(rows.id.isna() & no_entry & no_exit), rows.leave - rows.enter
    for reason, role, flawed, expected in (
        ("missing_time", "entry", rows.enter.isna(), "a time on a known day"),
        ("missing_time", "exit", rows.leave.isna() & ~no_exit, "a time"),
        ("missing_id", next(role for role in NAME_ROLES if role in table.columns), rows.id.isna(), "a name"),
        ("missing_block", "block", rows.block.isna(), "a name"),
        ("impossible_exit", "exit", (stay < 0) | (stay > DAY), "a time within a day after the entry"),
    ):
        table.note_unreadable(role, (flawed & left).to_numpy(), expected, tally)
        tally.dropped[reason] += int((flawed & left).sum())
        left &= ~flawed
    return rows[left]


def _with_exits(table: TrafficTable, rows: pd.DataFrame, tally: PointTally) -> pd.DataFrame:
    """A flight with no exit stays as long as most do, or until its next entry."""
    if not (is_open := rows.leave.isna()).any():
        return rows
    usual = np.nan_to_num((rows.leave - rows.enter).median())
    tally.assumed.append(
        f"{table.cite('exit', is_open.idxmax())}: rows with no exit ({is_open.sum():,}) count as entries, "
        f"and are taken to last up to {usual / MINUTE:.0f} minutes"
    )
    following = rows.sort_values("enter").groupby("id").enter.shift(-1).reindex(rows.index)
    return rows.fillna({"leave": np.fmin(rows.enter + usual, following)})


def _levels(table: TrafficTable) -> Floats:
    """In flight levels. They only describe a flight, so nothing is asked about them."""
    values = numbers.parse_numbers(pc.utf8_ltrim(numbers.tidy(numbers.as_text(table, "level")), "fl "))
    highest = HIGHEST_FT / 100
    are_feet = np.count_nonzero(values > highest) > np.count_nonzero(values <= highest)
    levels = to_feet(values, stated_unit(table.names["level"]) or ("ft" if are_feet else "FL")) / 100
    return np.where((levels >= 0) & (levels <= highest), levels, np.nan)
