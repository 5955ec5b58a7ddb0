"""Each kind of damage, put into clean traffic: the workload stays within 2 %, or the cause is named."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from sectord.errors import InputError
from sectord.settings import Settings
from sectord.windows import HOUR, Window
from sectord.workload.loads import sector_workloads
from sectord.workload.passages import find_demand
from tests.builders import NOON, airspace_of, box
from tests.traffic.samples import load

SEEDS = range(4)
AIRSPACE = airspace_of(box(-1, -3, 5, 3, lower=0, upper=450))
SECTORS = {"low": (box(-1, -3, 5, 3, 0, 245),), "high": (box(-1, -3, 5, 3, 245, 450),)}
FLIGHTS = 24


@cache
def clean_traffic(seed):
    """Overflights, departures and arrivals that keep to the speeds of their heights. Times are in seconds."""
    random = np.random.default_rng(seed)
    step, tracks = [10, 5, 20, 10][seed], []
    for number in range(FLIGHTS):
        seconds = np.arange(0, 1500, step)
        cruise = np.full(len(seconds), 1000 * random.integers(28, 40))
        climb = np.minimum(cruise, 25 * ((500 + 35 * seconds) // 25))
        feet = [cruise, climb, climb[::-1]][number % 3]
        degrees = np.cumsum(np.interp(feet, (0, 10_000, 30_000), (150, 280, 450))) * step / HOUR / 60
        heading = random.uniform(0, 2 * np.pi)
        track = {
            "callsign": f"TST{number}",
            "icao24": f"4b{number:04x}",
            "time": NOON + step * random.integers(0, HOUR // step) + seconds,
            "lat": random.uniform(-0.5, 0.5) + degrees * np.cos(heading),
            "lon": random.uniform(1.5, 2.5) + degrees * np.sin(heading),
            "altitude": feet,
        }
        tracks.append(pd.DataFrame(track))
    return pd.concat(tracks, ignore_index=True)


def read(frame):
    return load(frame.to_csv(index=False))


def workloads(reading):
    """For each sector and two-hour window."""
    weights = Settings().workload
    demand = find_demand(reading.traffic, AIRSPACE, weights)
    windows = [Window(NOON + start * HOUR, NOON + (start + 2) * HOUR) for start in (0, 2)]
    return np.hstack([sector_workloads(demand, window, SECTORS, weights) for window in windows])


def bursts(frame, random, longest, margin=1):
    """One run of rows in each flight, at least `margin` rows from its ends."""
    runs = []
    for rows in frame.groupby("icao24").indices.values():
        length = random.integers(1, longest + 1)
        start = random.integers(margin, len(rows) - length - margin + 1)
        runs.append(rows[start : start + length])
    return np.concatenate(runs)


def changed(frame, rows, **columns):
    frame = frame.copy()
    for name, values in columns.items():
        frame.loc[rows, name] = values
    return frame


def taxiing(frame, random):
    """Twenty minutes of it, before each departure and after each arrival."""
    rows = []
    for _, track in frame.groupby("icao24"):
        for end, sign in ((track.iloc[0], -1), (track.iloc[-1], 1)):
            if end.altitude < 1000:
                wander = np.cumsum(random.normal(0, 3e-4, (120, 2)), axis=0)
                moved = {"lat": end.lat + wander[:, 0], "lon": end.lon + wander[:, 1]}
                rows.append(pd.DataFrame({**end, **moved, "time": end.time + sign * 10 * np.arange(1, 121)}))
    return pd.concat(rows)


def with_returns(frame, random):
    """Each aircraft flies its track backwards, 40 to 80 minutes after it was last seen."""
    back = []
    for _, track in frame.groupby("icao24"):
        times = track.time.to_numpy() + 1500 + 10 * random.integers(240, 480)
        back.append(track[::-1].assign(time=times, callsign=track.callsign + "R", lat=track.lat + 0.02))
    return pd.concat([frame, *back], ignore_index=True)


def garbled_callsigns(frame, random):
    return changed(frame, np.union1d(*(bursts(frame, random, 8, margin=0) for _ in "ab")), callsign="T#T")


def a_late_receiver(frame, random):
    return pd.concat([frame, frame.assign(time=frame.time + 61)[frame.altitude > 27_000]])


def plateaus(frame, random):
    rows = bursts(frame, random, 12)
    return changed(frame, rows, altitude=np.where(frame.altitude[rows] > 15_000, 0, 45_000))


def garbage_altitudes(frame, random):
    rows = bursts(frame, random, 6)
    rows = rows[frame.altitude[rows] > 27_000]
    return changed(frame, rows, altitude=25 * random.integers(0, 800, len(rows)))


def taxi_by_speed(frame, random):
    return pd.concat([frame, taxiing(frame, random)])


def taxi_at_zero(frame, random):
    return pd.concat([frame, taxiing(frame, random).assign(altitude=0)])


def taxi_by_word(frame, random):
    return pd.concat([frame, taxiing(frame, random).assign(altitude="ground")])


def taxi_by_flag(frame, random):
    ground = taxiing(frame, random).assign(onground=True, altitude=np.nan)
    flickering = changed(
        frame.assign(onground=False), frame.index[frame.altitude > 27_000][::50], onground=True
    )
    return pd.concat([flickering, ground])


def taxi_at_cruise_level(frame, random):
    return pd.concat([frame, taxiing(frame, random).assign(altitude=36_000)])


def as_text(frame, hours=0, form="%Y-%m-%d %H:%M:%S"):
    return pd.to_datetime(frame.time + hours * HOUR, unit="s").dt.strftime(form)


def zone_in_the_name(frame, random):
    hours = random.integers(-11, 13)
    return frame.assign(time=as_text(frame, hours)).rename(columns={"time": f"Time (UTC{hours:+})"})


def local_beside_utc(frame, random):
    return frame.assign(time=as_text(frame, random.integers(1, 13)), utc_time=as_text(frame, form="%H:%M:%S"))


def metres_by_name(frame, random):
    return frame.assign(altitude=frame.altitude * 0.3048).rename(columns={"altitude": "m_alt"})


REPAIRED = [
    garbled_callsigns, plateaus, garbage_altitudes, taxi_by_speed, taxi_at_zero, taxi_by_word,
    taxi_by_flag, taxi_at_cruise_level, zone_in_the_name, local_beside_utc, metres_by_name,
]  # fmt: skip


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("damage", REPAIRED)
def test_damage_that_can_be_repaired_leaves_the_flights_and_their_workload(damage, seed):
    frame = clean_traffic(seed)
    reading = read(damage(frame, np.random.default_rng(seed)))
    assert len(reading.traffic) == FLIGHTS
    assert workloads(reading) == pytest.approx(workloads(read(frame)), rel=0.02, abs=1)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("on_the_ground", [lambda frame, _: frame, taxi_by_speed, taxi_by_word])
def test_flights_that_are_known_by_their_address_alone_are_told_apart(on_the_ground, seed):
    random = np.random.default_rng(seed)
    frame = with_returns(clean_traffic(seed), random)
    reading = read(on_the_ground(frame, random).drop(columns="callsign"))
    assert len(reading.traffic) == 2 * FLIGHTS
    assert workloads(reading) == pytest.approx(workloads(read(frame)), rel=0.02, abs=1)


def whole_metres(frame, random):
    return frame.assign(altitude=(frame.altitude * 0.3048).round())


def some_flights_in_metres(frame, random):
    rows = frame.icao24.isin(random.choice(frame.icao24.unique(), 6))
    return changed(frame, rows, altitude=(frame.altitude[rows] * 0.3048).round())


def seconds_cut(frame, random):
    return frame.assign(time=as_text(frame, form="%d.%m.%Y %H:%M"))


def local_times(frame, random):
    return frame.assign(time=as_text(frame, 2)).rename(columns={"time": "local time"})


def a_track_without_altitudes(frame, random):
    return changed(frame, frame.index[frame.callsign == "TST3"][-40:], altitude=np.nan)


def a_track_at_zero(frame, random):
    return changed(frame, frame.callsign == "TST3", altitude=0)


def half_a_track_at_another_level(frame, random):
    rows = frame.index[frame.callsign == "TST3"]
    return changed(frame, rows[: len(rows) // 2], altitude=21_000)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (whole_metres, "input.altitude_unit"),
        (some_flights_in_metres, "altitude against speed"),
        (a_late_receiver, "wild position"),
        (seconds_cut, "seconds lost"),
        (local_times, "input.time_zone"),
        (a_track_without_altitudes, "missing altitude"),
        (a_track_at_zero, "altitude against speed"),
        (half_a_track_at_another_level, "altitude jump"),
    ],
)
def test_damage_that_cannot_be_repaired_is_named(damage, cause, seed):
    frame = clean_traffic(seed)
    assert read(frame).warning is None
    try:
        said = read(damage(frame, np.random.default_rng(seed))).warning
    except InputError as error:
        said = str(error)
    assert cause in said
