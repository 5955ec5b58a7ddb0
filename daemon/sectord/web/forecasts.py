"""Routes for forecasts."""

from typing import Annotated, Self

from anyio import to_thread
from fastapi import APIRouter, Query, Request
from pydantic import Field, model_validator

from sectord.errors import InputError
from sectord.service.centre import Centre
from sectord.service.intake.forecasts import acknowledge_forecast, withdraw_forecast
from sectord.service.intake.ingest import (
    accept_forecast,
    check_size,
    check_terms,
    read_forecast,
    reject_forecast,
)
from sectord.store.traffic import list_forecasts
from sectord.web.body_limit import declared_size
from sectord.web.fields import Answer, Id, Listing, Moment, Period, PeriodQuery, Time
from sectord.web.problems import problems
from sectord.web.state import Now, TheCentre
from sectord.windows import Window

router = APIRouter(tags=["forecasts"])

_EXAMPLE = """flight_id,timestamp,latitude,longitude,altitude
SWR12,2018-08-01T05:00:00Z,46.2,5.9,35000
SWR12,2018-08-01T05:25:00Z,47.4,10.4,35000
"""
_BODY = {
    "description": "A traffic file, in any format that `sectord inspect` reads, packed or not.",
    "required": True,
    "content": {
        "text/csv": {"schema": {"type": "string"}, "example": _EXAMPLE},
        "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
    },
}


class Terms(PeriodQuery):
    issued: Moment | None = None
    """When the forecast was issued; by default now. The latest wins, in whatever order they arrive."""
    update: bool = False
    """Change only the flights that it names. It then covers and cancels nothing."""
    block: str | None = Field(None, min_length=1, max_length=200)
    """The block of an entry list that has no column of blocks. The other blocks' lists stay in force."""

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise ValueError("`from` and `to` go together: give both or neither")
        return self

    @property
    def period(self) -> Window | None:
        return None if self.start is None or self.end is None else Window(self.start, self.end)


class Forecast(Answer):
    id: int
    issued: Time
    received: Time
    source: str
    """`api`, `inbox` or `feed`."""
    flights: int
    update: bool
    covers: Period | None
    cancelled: int | None
    """How many flights it cancelled as it came; null if it was stored by version 0.1.0."""
    acknowledged: Time | None
    withdrawn: Time | None


class Receipt(Forecast):
    entering: int
    """How many of its flights enter the airspace."""
    outdated: int
    """How many of its flights a later-issued forecast has replaced or cancelled."""
    dropped: dict[str, int] = Field(description="How much of the file was left out, by reason.")
    warning: str | None
    """All that the sender should look into."""


@router.post("/forecasts", status_code=201, responses=problems(413), openapi_extra={"requestBody": _BODY})
async def add_forecast(
    request: Request, terms: Annotated[Terms, Query()], centre: TheCentre, now: Now
) -> Receipt:
    """Store a forecast, and answer once it is on disk. The plan follows at once.

    With `from` and `to` it covers that period, and cancels each flight that enters then and that it lacks.
    Otherwise, or if the file is cut off or much damaged, nothing is cancelled, and
    its flights' entry times span what it covers.
    A reply of the Network Manager brings its own `issued`, `from` and `to`, which these override.
    """
    try:
        check_terms(centre, now, terms.issued, terms.period)
        content = await _receive(request, centre)
        return await to_thread.run_sync(
            _store, centre, content, terms, now, limiter=request.app.state.readers
        )
    except InputError as error:
        reject_forecast(centre, "api", error)
        raise


@router.get("/forecasts")
def get_forecasts(listing: Annotated[Listing, Query()], centre: TheCentre) -> list[Forecast]:
    """The stored forecasts, newest first, withdrawn ones too."""
    with centre.database.reading() as connection:
        return [Forecast.model_validate(f) for f in list_forecasts(connection, listing.last, listing.limit)]


@router.delete("/forecasts/{forecast_id}", status_code=204, responses=problems(404))
def delete_forecast(forecast_id: Id, centre: TheCentre, now: Now) -> None:
    """Withdraw a forecast. The traffic is then as if it had never come, and the past stays as it stood."""
    withdraw_forecast(centre, forecast_id, now)


@router.post("/forecasts/{forecast_id}/acknowledge", status_code=204, responses=problems(404))
def add_acknowledgement(forecast_id: Id, centre: TheCentre, now: Now) -> None:
    """Say that a forecast is right. The alarms that it has raised end."""
    acknowledge_forecast(centre, forecast_id, now)


async def _receive(request: Request, centre: Centre) -> bytes:
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise InputError("send the file itself as the body, not a form: curl --data-binary @FILE")
    check_size(centre, declared_size(request.headers))
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        check_size(centre, len(content))
    return bytes(content)


def _store(centre: Centre, content: bytes, terms: Terms, now: float) -> Receipt:
    delivery = read_forecast(centre, content, "the forecast", terms.block)
    reading = delivery.reading
    receipt = accept_forecast(
        centre,
        reading.traffic,
        now,
        reading.issued if terms.issued is None else terms.issued,
        terms.period or reading.period,
        terms.update,
        damage=delivery.damage,
    )
    return Receipt(
        **vars(Forecast.model_validate(receipt.forecast)),
        entering=receipt.entering,
        outdated=receipt.outdated,
        dropped=reading.dropped,
        warning="; ".join(filter(None, (*receipt.warnings, reading.warning))) or None,
    )
