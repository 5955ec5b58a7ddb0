"""Forecasts that raise no alarm, but are probably not what their sender meant to send."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import Connection

from sectord.service.cycle.horizon import horizon_of
from sectord.settings import Settings
from sectord.store.traffic import StoredForecast, find_last_forecast, list_forecasts, touches_horizon

_LOOKED_AT = 10


class Doubt(NamedTuple):
    forecast: int
    message: str


def doubt_about(connection: Connection, settings: Settings, forecast: StoredForecast) -> str | None:
    if forecast.damage:
        return f"is damaged, and cancels nothing: {forecast.damage}"
    if touches_horizon(connection, forecast.id, horizon_of(forecast.received, settings)):
        return None
    covers = f": it covers {forecast.covers}" if forecast.covers else ""
    return f"is not about the coming hours{covers}"


def find_doubts(connection: Connection, settings: Settings) -> Iterator[Doubt]:
    """Doubts about the forecasts since the last sound one, newest first, unless withdrawn or acknowledged."""
    for forecast in list_forecasts(connection, find_last_forecast(connection), _LOOKED_AT):
        if forecast.withdrawn is not None:
            continue
        if (doubt := doubt_about(connection, settings, forecast)) is None:
            return
        if forecast.acknowledged is None:
            yield Doubt(forecast.id, f"forecast {forecast.id} {doubt}")
