"""The route for the traffic, which can be weeks of it. It is sent in pieces, to a few clients at a time."""

from collections.abc import AsyncIterator, Iterator, Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np
from fastapi import APIRouter, Depends, Query, Request
from fastapi.responses import StreamingResponse
from starlette.types import Send

from sectord.errors import SectordError
from sectord.graph.crossings import entry_list_of
from sectord.service.centre import Centre
from sectord.service.logs import log
from sectord.store.traffic import StoredFlight, find_flights, load_tracks, load_whole_flights
from sectord.traffic.flights import Traffic
from sectord.traffic.write import entry_list_to_csv, traffic_to_csv
from sectord.web.problems import problems
from sectord.web.selection import Selection
from sectord.web.state import Now, TheCentre

_FLIGHTS_TO_A_PIECE = 100

router = APIRouter(tags=["schedule"])


class CsvResponse(StreamingResponse):
    media_type = "text/csv"

    async def stream_response(self, send: Send) -> None:
        try:
            await super().stream_response(send)
        except SectordError as error:
            # The status is already sent. Breaking off the answer is the only way to tell the client.
            log.warning("traffic_cut_short", cause=str(error))


async def _take_turn(request: Request) -> AsyncIterator[None]:
    """Wait for a turn to send, and hold it until the last piece is sent."""
    async with request.app.state.downloads:
        yield


@router.get(
    "/traffic", response_class=CsvResponse, responses=problems(404), dependencies=[Depends(_take_turn)]
)
def get_traffic(selection: Annotated[Selection, Query()], centre: TheCentre, now: Now) -> CsvResponse:
    """What the forecasts add up to, as a traffic file: the flights in the airspace during a period.

    If any of them came in an entry list, so do all here.
    """
    with centre.database.reading() as connection:
        period, past = selection.resolve(connection, now)
        flights = find_flights(connection, period, past.grounds if past else None)
    # Every row has to have the same form, so all are looked at before the first is sent.
    has_waypoints = has_fractions = False
    for piece in _load_in_pieces(centre, flights):
        if piece.crossings:
            return CsvResponse([_as_entry_list(centre, flights)])
        has_waypoints |= piece.waypoint is not None
        has_fractions |= bool((piece.time % 1).any())
    return CsvResponse(_as_csv(_load_in_pieces(centre, flights), has_waypoints, has_fractions))


def _load_in_pieces(centre: Centre, flights: Sequence[StoredFlight]) -> Iterator[Traffic]:
    """A track never changes, so no transaction has to stay open for a slow client."""
    for first in range(0, max(len(flights), 1), _FLIGHTS_TO_A_PIECE):
        with centre.database.reading() as connection:
            piece = load_tracks(connection, flights[first : first + _FLIGHTS_TO_A_PIECE])
        yield piece


def _as_csv(pieces: Iterator[Traffic], has_waypoints: bool, has_fractions: bool) -> Iterator[str]:
    for number, piece in enumerate(pieces):
        if has_waypoints and piece.waypoint is None:
            piece = replace(piece, waypoint=np.full(len(piece.time), "", object))
        text = traffic_to_csv(piece, fractions=has_fractions)
        yield text.partition("\n")[2] if number else text


def _as_entry_list(centre: Centre, flights: Sequence[StoredFlight]) -> str:
    """It is small, and so is not sent in pieces."""
    with centre.database.reading() as connection:
        traffic, _ = load_whole_flights(connection, flights)
    return entry_list_to_csv(entry_list_of(traffic, centre.airspace))
