"""Routes for the schedule, now and as it was, and for what stood behind it."""

import threading
from functools import lru_cache
from typing import Annotated, Any, Self

from fastapi import APIRouter, Query, Request
from fastapi.responses import PlainTextResponse
from pydantic import model_validator
from sqlalchemy import Connection

from sectord.service.centre import Centre
from sectord.service.instructions import DAY
from sectord.service.orders import NotFoundError
from sectord.store.plans import find_plans
from sectord.store.retention import present_of
from sectord.store.revisions import Revision as StoredRevision
from sectord.store.revisions import find_revision_id, list_revisions
from sectord.store.traffic import find_flights, load_tracks
from sectord.traffic.write import traffic_to_csv
from sectord.web.fields import ALL_TIME, Answer, Id, Listing, Moment, Period, PeriodQuery, Time
from sectord.web.geojson import GeoJsonResponse, Schedule, render_schedule
from sectord.web.problems import problems
from sectord.web.state import Now, TheCentre
from sectord.windows import Window, format_time

router = APIRouter(tags=["schedule"])


class Selection(PeriodQuery):
    as_of: Moment | None = None
    """Answer as things stood at this past moment."""
    revision: Id | None = None
    """Answer as things stood in this revision."""

    @model_validator(mode="after")
    def _one_past(self) -> Self:
        if self.as_of is not None and self.revision is not None:
            raise ValueError("give `as_of` or `revision`, not both")
        return self


class Change(Period):
    change: str


class Revision(Answer):
    id: int
    published: Time
    publisher: str
    term: int
    """Rises whenever another daemon takes the lease."""
    version: str
    seed: int
    last_forecast: int
    """It was planned on the forecasts up to this id."""
    orders: list[int]
    changes: list[Change]
    """The windows that got other sectors. In the others, at most the figures changed."""
    settings: dict[str, Any]


class CsvResponse(PlainTextResponse):
    media_type = "text/csv"


class RenderedSchedules:
    """Many clients ask for the same, and a revision never changes: each answer is rendered once."""

    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._turn = threading.Lock()
        self._cached = lru_cache(maxsize=8)(self._render)

    def get(self, period: Window, revision: int) -> bytes:
        with self._turn:
            return self._cached(period, revision)

    def _render(self, period: Window, revision: int) -> bytes:
        with self._centre.database.reading() as connection:
            return render_schedule(find_plans(connection, period, revision))


@router.get(
    "/schedule", response_class=GeoJsonResponse, responses={200: {"model": Schedule}, **problems(404)}
)
def get_schedule(
    request: Request, selection: Annotated[Selection, Query()], centre: TheCentre, now: Now
) -> GeoJsonResponse:
    """The published windows that overlap a period: by default, from the start of yesterday on."""
    with centre.database.reading() as connection:
        period, past = _resolve(connection, selection, now)
        revision = past.id if past else find_revision_id(connection)
    return GeoJsonResponse(request.app.state.schedules.get(period, revision))


@router.get("/traffic", response_class=CsvResponse, responses=problems(404))
def get_traffic(selection: Annotated[Selection, Query()], centre: TheCentre, now: Now) -> str:
    """What the forecasts add up to, as a traffic file: the flights in the airspace during a period."""
    with centre.database.reading() as connection:
        period, past = _resolve(connection, selection, now)
        flights = find_flights(connection, period, past.grounds.last_forecast if past else None)
        traffic = load_tracks(connection, flights)
    return traffic_to_csv(traffic)


@router.get("/revisions")
def get_revisions(listing: Annotated[Listing, Query()], centre: TheCentre) -> list[Revision]:
    """Each publication, newest first, with the forecasts, orders, settings, seed and version behind it."""
    with centre.database.reading() as connection:
        return [_describe(revision) for revision in list_revisions(connection, listing.last, listing.limit)]


def _resolve(
    connection: Connection, selection: Selection, now: float
) -> tuple[Window, StoredRevision | None]:
    past = _find_past(connection, selection)
    start, end = selection.start, ALL_TIME.end if selection.end is None else selection.end
    if start is None:
        present = min(end, present_of(connection, past.published if past else now))
        start = (present // DAY - 1) * DAY
    return Window(start, end), past


def _find_past(connection: Connection, selection: Selection) -> StoredRevision | None:
    if selection.as_of is not None:
        wanted, words = (
            find_revision_id(connection, selection.as_of),
            f"from before {format_time(selection.as_of)}",
        )
    elif selection.revision is not None:
        wanted, words = selection.revision, str(selection.revision)
    else:
        return None
    found = list_revisions(connection, wanted, 1)
    if not found or found[0].id != wanted:
        raise NotFoundError(f"no revision {words} is kept")
    return found[0]


def _describe(revision: StoredRevision) -> Revision:
    setup = revision.grounds.setup
    return Revision(
        id=revision.id,
        published=revision.published,
        publisher=revision.lease.holder,
        term=revision.lease.term,
        version=setup.version,
        seed=setup.settings["planner"]["seed"],
        last_forecast=revision.grounds.last_forecast,
        orders=list(revision.grounds.orders),
        changes=[Change(start=w.start, end=w.end, change=words) for w, words in revision.changes.items()],
        settings=setup.settings,
    )
