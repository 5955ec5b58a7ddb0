"""The one way in for forecasts, whatever their source."""

import re
from dataclasses import dataclass, replace

import numpy as np

from sectord.errors import InputError, TooLargeError
from sectord.formats.text import quote
from sectord.service.centre import Centre
from sectord.service.intake.damage import find_cut_in_time, find_damage, made_harmless
from sectord.service.logs import log
from sectord.service.observer import Source
from sectord.service.watch.forecast_alarms import find_warnings
from sectord.store.forecasts import Forecast, Stays, add_forecast, reach_of
from sectord.store.inputs import change_inputs
from sectord.store.losses import find_busy, note_losses
from sectord.store.traffic import StoredForecast, count_outdated, list_forecasts
from sectord.traffic.flights import MAX_GAP_SECONDS, Flight, Traffic
from sectord.traffic.joining import with_blocks_named
from sectord.traffic.read import load_traffic
from sectord.traffic.reading import Reading
from sectord.windows import DAY, Window, format_time
from sectord.workload.coverage import explain_no_traffic
from sectord.workload.crossings import foreign_blocks, own_names
from sectord.workload.passages import find_passages

MAX_ID_LENGTH = 200
_SAMPLE = b"""flight_id,timestamp,latitude,longitude,altitude
A,2024-01-01T12:00:00Z,46,6,35000
A,2024-01-01T12:10:00Z,46,8,35000
"""
_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")


@dataclass(frozen=True)
class Delivery:
    """A forecast's file, as it was read."""

    reading: Reading
    damage: str | None
    """What shows that it is cut off or much damaged."""


@dataclass(frozen=True)
class Receipt:
    forecast: StoredForecast
    entering: int
    """How many of its flights enter the airspace."""
    outdated: int
    """How many of them a later-issued forecast had already replaced or cancelled."""
    warnings: tuple[str, ...]


def read_forecast(centre: Centre, content: bytes, name: str, block: str | None = None) -> Delivery:
    reading = load_traffic(content, centre.settings.input, name=name, block=block)
    if reading.warning:
        log.warning("forecast_incomplete", forecast=name, cause=reading.warning)
    return Delivery(reading, find_damage(content, name, reading, centre.settings.input))


def accept_forecast(
    centre: Centre,
    traffic: Traffic,
    now: float,
    issued: float | None = None,
    period: Window | None = None,
    update: bool = False,
    source: Source = "api",
    damage: str | None = None,
) -> Receipt:
    """Store a forecast whole, or raise and store nothing.

    One with `damage` takes no flight away. The list of one block says nothing about the others.
    """
    check_terms(centre, now, issued, period)
    period = None if update else period
    _check_flights(traffic, period)
    foreign = foreign_blocks(traffic, centre.airspace)
    blocks = sorted({*own_names(traffic.only_blocks, centre.airspace).values()}) or None
    traffic = with_blocks_named(traffic, own_names(traffic.blocks, centre.airspace))
    stays = find_stays(centre, traffic)
    # An update may well say that its flights now go round the airspace.
    if len(traffic) and not stays.entering and not update:
        airspace = centre.airspace
        cause = explain_no_traffic(traffic, airspace.footprint.bounds, (airspace.lower, airspace.upper))
        raise InputError(f"no flight enters the airspace: {cause}")
    forecast = Forecast(traffic, stays, issued, now, source, period, update, blocks)
    warnings = [foreign] if foreign else []
    with centre.database.writing() as connection:
        change_inputs(connection)
        busy = find_busy(connection, reach_of(forecast), now, centre.settings.planner.window_minutes)
        if damage := damage or find_cut_in_time(connection, forecast, [each.window for each in busy]):
            forecast = replace(made_harmless(connection, forecast), damage=damage)
            warnings.append(_describe_damage(damage, len(traffic) - len(forecast.traffic)))
        forecast_id = add_forecast(connection, forecast)
        note_losses(connection, forecast_id, busy, now)
        (stored,) = list_forecasts(connection, forecast_id, 1)
        warnings += find_warnings(connection, centre.settings, stored, now)
        receipt = Receipt(
            stored, forecast.stays.entering, count_outdated(connection, forecast_id), tuple(warnings)
        )
    log.info(
        "forecast_stored",
        forecast=forecast_id,
        source=source,
        flights=stored.flights,
        entering=receipt.entering,
    )
    for warning in warnings:
        log.warning("forecast_doubtful", forecast=forecast_id, cause=warning)
    centre.observer.forecast_accepted()
    centre.on_change()
    return receipt


def reject_forecast(centre: Centre, source: Source, error: InputError) -> None:
    log.warning("forecast_rejected", source=source, cause=str(error))
    centre.observer.forecast_rejected(source)


def check_terms(centre: Centre, now: float, issued: float | None, period: Window | None) -> None:
    """Check what is said about a forecast, which can be done before it is read."""
    if issued is not None and issued > now + DAY:
        raise InputError(
            f"it is now {format_time(now)}: a forecast issued at {format_time(issued)} "
            "would override all that come until then"
        )
    days = centre.settings.input.max_days
    if period is not None and period.seconds > days * DAY:
        raise TooLargeError(f"the period {period} is longer than input.max_days ({days:g})")


def check_size(centre: Centre, size: int) -> None:
    most = centre.settings.service.max_body_megabytes
    if size > most * 1e6:
        raise TooLargeError(f"the forecast is larger than service.max_body_megabytes ({most:g})")


def find_stays(centre: Centre, traffic: Traffic) -> Stays:
    passages = find_passages(traffic, centre.airspace)
    enters, leaves = np.full((2, len(traffic)), np.nan)
    np.fmin.at(enters, passages.flight, passages.enters)
    np.fmax.at(leaves, passages.flight, passages.leaves)
    return Stays(centre.setup.airspace, enters, leaves)


def warm_up(centre: Centre) -> None:
    """Go through the motions with one flight, so that no forecast has to wait for numba."""
    west, south, east, north = centre.airspace.footprint.bounds
    time, altitude = np.array([0, MAX_GAP_SECONDS]), np.full(2, 100.0 * centre.airspace.lower)
    flight = Flight("warm-up", time, np.array([south, north]), np.array([west, east]), altitude)
    find_stays(centre, Traffic.of([flight]))
    load_traffic(_SAMPLE)


def _describe_damage(damage: str, left_out: int) -> str:
    stubs = f", and {left_out} of its tracks were left out as shorter than those in force" if left_out else ""
    return f"{damage}, so it cancels nothing{stubs}"


def _check_flights(traffic: Traffic, period: Window | None) -> None:
    if not len(traffic) and period is None:
        raise InputError("the forecast has no flights; to say that a period is quiet, state its from and to")
    for name in traffic.ids:
        if len(name) > MAX_ID_LENGTH or _UNSTORABLE.search(name):
            raise InputError(f"the flight id {quote(name)} is not text of at most {MAX_ID_LENGTH} characters")
