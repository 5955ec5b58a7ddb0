"""The steps of cleaning, in their order. Each drops points and never a flight that has two good ones."""

import numpy as np

from sectord.settings.input import InputSettings
from sectord.traffic.cleaning.order import flight_offsets, sort_points
from sectord.traffic.cleaning.positions import count_slow_gaps, find_duplicates, find_frozen, separate_tracks
from sectord.traffic.cleaning.spikes import find_spikes
from sectord.traffic.flights import Traffic
from sectord.traffic.points import Points
from sectord.traffic.reading import Tally
from sectord.traffic.values.altitudes import HIGHEST_FT, LOWEST_FT


def clean(points: Points, settings: InputSettings, tally: Tally) -> Traffic:
    """The flights that the points make. This uses the points up."""
    _drop_unusable(points, tally)
    points.longitude[points.longitude > 180] -= 360
    tally.repaired["out_of_order"] += sort_points(points)
    tally.dropped["duplicate"] += points.drop(find_duplicates(points))
    tally.dropped["frozen_position"] += points.drop(find_frozen(points))
    separate_tracks(points, tally)

    spikes, sure = find_spikes(points)
    wild = sure | settings.drop_all_spikes
    tally.dropped["wild_altitude"] += points.drop(spikes[wild])
    tally.doubtful["altitude_spike"] += int(np.count_nonzero(~wild))
    tally.doubtful["slow_gap"] += count_slow_gaps(points)

    offsets = flight_offsets(points)
    tally.dropped["lone_point"] += points.drop(offsets[:-1][np.diff(offsets) == 1])
    offsets = flight_offsets(points)
    ids = tuple(points.ids[flight] for flight in points.flight[offsets[:-1]])
    return Traffic(
        ids, offsets, points.time, points.latitude, points.longitude, points.altitude, points.waypoint
    )


def _drop_unusable(points: Points, tally: Tally) -> None:
    """A row with several things wrong counts for the first."""
    reasons = {
        "missing_time": np.isnan(points.time),
        "missing_id": np.array([not name for name in points.ids], bool)[points.flight],
        "missing_position": np.isnan(points.latitude) | np.isnan(points.longitude),
        "missing_altitude": np.isnan(points.altitude),
        "impossible_position": (np.abs(points.latitude) > 90)
        | (points.longitude < -180)
        | (points.longitude > 360),
        "impossible_altitude": (points.altitude < LOWEST_FT) | (points.altitude > HIGHEST_FT),
    }
    unusable = np.zeros(len(points), bool)
    for reason, rows in reasons.items():
        tally.dropped[reason] += int(np.count_nonzero(rows & ~unusable))
        unusable |= rows
    points.drop(np.flatnonzero(unusable))
