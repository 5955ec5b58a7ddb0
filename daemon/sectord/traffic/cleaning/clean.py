"""The steps of cleaning, in their order. Each drops points, and never a flight that has two good ones."""

import numpy as np

from sectord.arrays import Ints
from sectord.formats.text import simplify
from sectord.settings.input import InputSettings
from sectord.traffic.cleaning.callsigns import mend_callsigns
from sectord.traffic.cleaning.envelope import find_against_speed
from sectord.traffic.cleaning.gaps import find_slow_gaps
from sectord.traffic.cleaning.ground import find_ground
from sectord.traffic.cleaning.losses import Losses
from sectord.traffic.cleaning.order import flight_offsets, legs_where, part_flights, rows_between, sort_points
from sectord.traffic.cleaning.plateaus import find_jumps, find_plateaus
from sectord.traffic.cleaning.positions import find_duplicates, find_frozen, separate_tracks
from sectord.traffic.cleaning.speeds import leg_knots
from sectord.traffic.cleaning.spikes import find_spikes, find_steep_legs
from sectord.traffic.flights import Traffic
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally
from sectord.traffic.values.units import HIGHEST_FT, LOWEST_FT


def clean(points: Points, settings: InputSettings, tally: PointTally) -> Traffic:
    """The flights that the points make. This uses the points up."""
    losses = Losses(points, tally)
    losses.drop(**_unusable(points))
    points.longitude[points.longitude > 180] -= 360
    tally.repaired["out_of_order"] += sort_points(points)
    if mended := mend_callsigns(points):
        tally.repaired["wrong_callsign"] += mended
        sort_points(points)

    losses.drop(duplicate=find_duplicates(points))
    losses.drop(frozen_position=find_frozen(points))
    losses.drop(wild_position=separate_tracks(points, tally))
    if tally.repaired["shared_id"]:
        sort_points(points)

    if any(each.departure for each in points.details) and points.described is not None:
        part_flights(points, _other_departures(points, points.described))
    _clean_by_speed(points, losses, tally)
    _clean_altitudes(points, settings, losses, tally)
    gaps, sure = find_slow_gaps(points)
    tally.doubt("slow_gap", points, gaps[~sure])
    tally.repaired["slow_gap"] += part_flights(points, gaps[sure])

    offsets = flight_offsets(points)
    losses.drop(lone_point=offsets[:-1][np.diff(offsets) == 1])
    offsets = flight_offsets(points)
    tally.lost_seconds = losses.seconds_by_id(offsets)
    ids = tuple(points.ids[flight] for flight in points.flight[offsets[:-1]])
    columns = (points.time, points.latitude, points.longitude, points.altitude, points.waypoint)
    # At the ends of a track, the callsign is often missing or stale.
    middles = () if points.described is None else points.described[(offsets[:-1] + offsets[1:]) // 2]
    return Traffic(ids, offsets, *columns, details=tuple(points.details[at] for at in middles))


def _other_departures(points: Points, described: Ints) -> Ints:
    """The legs after which the file names another airport of departure."""
    legs = legs_where(points, np.diff(described) != 0)
    ends = ([simplify(points.details[at].departure) for at in described[rows]] for rows in (legs, legs + 1))
    return np.compress([bool(a and b and a != b) for a, b in zip(*ends, strict=True)], legs)


def _unusable(points: Points) -> dict[str, Ints]:
    """A row with several things wrong counts for the first."""
    on_earth = (np.abs(points.latitude) <= 90) & (points.longitude >= -180) & (points.longitude <= 360)
    in_the_air = (points.altitude >= LOWEST_FT) & (points.altitude <= HIGHEST_FT)
    named = np.array([bool(name) for name in points.ids], bool)[points.flight]
    rows = np.flatnonzero(~(on_earth & in_the_air & named) | np.isnan(points.time))
    no_position = np.isnan(points.latitude[rows]) | np.isnan(points.longitude[rows])
    on_ground = np.zeros(len(rows), bool) if points.on_ground is None else points.on_ground[rows]
    no_altitude = np.isnan(points.altitude[rows])
    reasons = {
        "missing_time": np.isnan(points.time[rows]),
        "missing_id": ~named[rows],
        "on_ground": no_position & on_ground,
        "missing_position": no_position,
        "missing_altitude": no_altitude & ~on_ground,
        "impossible_position": ~on_earth[rows],
        "impossible_altitude": ~in_the_air[rows] & ~no_altitude,
    }
    first = np.select(list(reasons.values()), range(len(reasons)), -1)
    return {reason: rows[first == number] for number, reason in enumerate(reasons)}


def _clean_by_speed(points: Points, losses: Losses, tally: PointTally) -> None:
    """What does not move as a flying aircraft does is on the ground, or not at the height that it reports."""
    knots = leg_knots(points)
    ground, landings = find_ground(points, knots)
    first, last, sure = find_against_speed(points, knots)
    tally.doubt("altitude_against_speed", points, first[~sure])
    part_flights(points, landings)
    losses.drop(
        on_ground=ground, altitude_against_speed=np.setdiff1d(rows_between(first[sure], last[sure]), ground)
    )


def _clean_altitudes(points: Points, settings: InputSettings, losses: Losses, tally: PointTally) -> None:
    steep = find_steep_legs(points)
    if len(plateaus := find_plateaus(points, steep)):
        losses.drop(wild_altitude=plateaus)
        steep = find_steep_legs(points)
    spikes, sure = find_spikes(points, steep)
    wild = sure | settings.drop_all_spikes
    tally.doubt("altitude_spike", points, spikes[~wild])
    tally.doubt("altitude_jump", points, find_jumps(points, steep, spikes))
    losses.drop(wild_altitude=spikes[wild])
