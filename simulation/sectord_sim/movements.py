"""The flights of a simulated day, each with the time at which it enters the airspace."""

from dataclasses import dataclass, replace

import numpy as np

from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints
from sectord.forecast.uncertainty import sideways
from sectord.traffic.flights import Traffic
from sectord.workload.passages import find_passages
from sectord_sim.scenario import Surge


@dataclass(frozen=True, eq=False)
class Movements:
    """Flights that enter the airspace. No two have the same id."""

    traffic: Traffic
    enters: Floats
    announced: Floats
    """The earliest time at which a forecast can know of each."""

    @classmethod
    def of(cls, traffic: Traffic, airspace: Airspace) -> "Movements":
        passages = find_passages(traffic, airspace)
        enters = np.full(len(traffic), np.inf)
        np.minimum.at(enters, passages.flight, passages.enters)
        entering = np.flatnonzero(np.isfinite(enters))
        return cls(
            _with_unique_ids(traffic.select(entering)), enters[entering], np.full(len(entering), -np.inf)
        )

    def with_copies(self, originals: Ints, enters: Floats, announced: Floats) -> "Movements":
        """These flights, and after them copies of some, which enter at other times."""
        delays = (enters - self.enters[originals]).round()
        copies = shifted(self.traffic.select(originals), delays, np.zeros(len(originals)))
        return Movements(
            _with_unique_ids(Traffic.of([*self.traffic, *copies])),
            np.concatenate([self.enters, self.enters[originals] + delays]),
            np.concatenate([self.announced, announced]),
        )

    def with_surge(self, surge: Surge, random: np.random.Generator) -> "Movements":
        """More of the traffic that the surge's period has anyway."""
        usual = np.flatnonzero((self.enters >= surge.start) & (self.enters < surge.end))
        count = round(surge.extra_share * len(usual))
        enters = random.uniform(surge.start, surge.end, count)
        return self.with_copies(random.choice(usual, count), enters, np.full(count, surge.known))

    def __len__(self) -> int:
        return len(self.traffic)


def shifted(traffic: Traffic, seconds: Floats, levels: Floats) -> Traffic:
    """Each flight later by so many seconds, and higher by so many flight levels."""
    points = np.diff(traffic.offsets)
    return replace(
        traffic,
        time=traffic.time + np.repeat(seconds, points),
        altitude=traffic.altitude + 100 * np.repeat(levels, points),
    )


def displaced(traffic: Traffic, east_nm: Floats, north_nm: Floats) -> Traffic:
    """Each flight moved sideways as a whole."""
    points = np.diff(traffic.offsets)
    longitude, latitude = sideways(
        traffic.longitude, traffic.latitude, np.repeat(east_nm, points), np.repeat(north_nm, points)
    )
    return replace(traffic, longitude=longitude - 360 * np.trunc(longitude / 180.000001), latitude=latitude)


def _with_unique_ids(traffic: Traffic) -> Traffic:
    """The store would take two flights with one id for the same, once an error brings them close in time."""
    ids: dict[str, None] = {}
    for flight_id in traffic.ids:
        unique, number = flight_id, 1
        while unique in ids:
            number += 1
            unique = f"{flight_id}/{number}"
        ids[unique] = None
    return replace(traffic, ids=tuple(ids))
