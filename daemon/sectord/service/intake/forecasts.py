"""Withdrawing a stored forecast, or acknowledging that it is right."""

from functools import partial

from sqlalchemy import Connection

from sectord.service.centre import Centre
from sectord.service.cycle.orders import NotFoundError
from sectord.service.intake.ingest import find_stays
from sectord.service.logs import log
from sectord.store.forecasts import mark_acknowledged
from sectord.store.inputs import change_inputs
from sectord.store.review import remove_forecast
from sectord.store.traffic import find_forecast


def withdraw_forecast(centre: Centre, forecast_id: int, now: float) -> None:
    """From now on the traffic is as if it had never come. The past stays as it stood."""
    with centre.database.writing() as connection:
        change = change_inputs(connection, f"forecast {forecast_id} was withdrawn")
        _check_stands(connection, forecast_id)
        remove_forecast(connection, forecast_id, change, now, partial(find_stays, centre))
    log.info("forecast_withdrawn", forecast=forecast_id)
    centre.on_change()


def acknowledge_forecast(centre: Centre, forecast_id: int, now: float) -> None:
    """End the alarms that it has raised. It stays in force, and sectors may now close on it."""
    with centre.database.writing() as connection:
        change_inputs(connection)
        _check_stands(connection, forecast_id)
        mark_acknowledged(connection, forecast_id, now)
    log.info("forecast_acknowledged", forecast=forecast_id)
    centre.on_change()


def _check_stands(connection: Connection, forecast_id: int) -> None:
    forecast = find_forecast(connection, forecast_id)
    if forecast is None or forecast.withdrawn is not None:
        raise NotFoundError(f"no forecast {forecast_id} stands")
