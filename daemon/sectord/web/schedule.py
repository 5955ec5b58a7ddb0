"""Routes for the schedule, now and as it was, and for what stood behind it."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request

from sectord.flow.episodes import TroubleKind
from sectord.flow.summary import summarize_episode
from sectord.service.cycle.orders import NotFoundError
from sectord.service.watch.flows import coming_episodes
from sectord.store.revisions import Revision as StoredRevision
from sectord.store.revisions import list_revisions
from sectord.web.fields import Answer, Listing, Period, Time
from sectord.web.geojson import GeoJsonResponse, Schedule
from sectord.web.problems import problems
from sectord.web.rendered import Schedules
from sectord.web.selection import Selection
from sectord.web.state import Now, TheCentre, TheFlows
from sectord.workload.figures import ScheduleScore

router = APIRouter(tags=["schedule"])


class Change(Period):
    change: str


class Hotspot(Period):
    sector: str
    entries: int
    capacity: int
    """How many entries the period allows, for as long as the sector is open in it."""
    flights: tuple[str, ...]
    """In order of entry."""


class Shortage(Period):
    positions: int
    excess: float
    removable: float
    """How much excess one more position would remove."""


class Peak(Answer):
    kind: TroubleKind
    """An overloaded `hour`, a `count` above capacity, a window's `load`, or minutes above the `occupancy`."""
    start: str
    end: str
    demand: float
    limit: float
    """Both are entries, a load, or aircraft at once."""
    words: str


class Entrant(Answer):
    flight: str
    callsign: str
    entry: str
    exit: str
    level: float | None
    departure: str | None
    destination: str | None


class Episode(Answer):
    sector: str
    start: str
    end: str
    beyond_tolerance: bool
    peak: Peak
    flights: list[Entrant]
    """In order of entry."""


class UnmetDemand(Answer):
    episodes: list[Episode]
    """Each stretch of trouble in one sector that has not ended, worst first."""
    hotspots: list[Hotspot]
    shortages: list[Shortage]
    covered_until: Time
    """Where the last planned window ends that some forecast covers. Nothing is known of later ones."""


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


@router.get(
    "/schedule", response_class=GeoJsonResponse, responses={200: {"model": Schedule}, **problems(404)}
)
async def get_schedule(
    request: Request, selection: Annotated[Selection, Query()], now: Now
) -> GeoJsonResponse:
    """The published windows that overlap a period: by default, from the start of yesterday on.

    While the database is away, a recent query gets its last answer again, with an `Age` header.
    """
    schedules: Schedules = request.app.state.schedules
    return await schedules.answer(selection, now)


@router.get("/hotspots", responses=problems(404))
def get_hotspots(flows: TheFlows, now: Now) -> UnmetDemand:
    """The episodes from now on. With a centre's file, also each count above capacity, and the shortages.

    While no coming window is planned on a forecast, the answer is 404: empty lists would read as all clear.
    """
    if not (coming := tuple(score for score in flows.scores if score.window.end > now)):
        raise NotFoundError("no coming window is planned on a forecast yet, so nothing is known of hotspots")
    score = ScheduleScore(coming)
    return UnmetDemand(
        episodes=[Episode(**summarize_episode(each, flows)) for each in coming_episodes(flows, now)],
        covered_until=coming[-1].window.end,
        hotspots=[
            Hotspot(
                **vars(c.period), sector=c.sector, entries=c.entries, capacity=c.allowed, flights=c.flights
            )
            for c in score.counts
            if c.over
        ],
        shortages=[
            Shortage(**vars(s.period), positions=s.positions, excess=s.excess, removable=s.removable)
            for s in score.shortages
        ],
    )


@router.get("/revisions")
def get_revisions(listing: Annotated[Listing, Query()], centre: TheCentre) -> list[Revision]:
    """Each publication, newest first, with the forecasts, orders, settings, seed and version behind it."""
    with centre.database.reading() as connection:
        return [_describe(revision) for revision in list_revisions(connection, listing.last, listing.limit)]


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
