"""What the page asks about an episode. Like its other routes, these are not part of the API."""

from collections.abc import Callable

from anyio import CapacityLimiter
from fastapi import APIRouter, Response

from sectord.flow.episodes import Episode
from sectord.flow.file import Rate
from sectord.flow.flows import Flows
from sectord.flow.measures import Regulation
from sectord.flow.remedies import by_picking, by_regulation, by_staffing
from sectord.flow.staffing import orders_to_open, with_one_more_position
from sectord.orders.file import order_to_json
from sectord.service.centre import Centre
from sectord.views.episodes import describe_flights, describe_remedy
from sectord.views.projection import Json, Projection
from sectord.web.decisions import check_about
from sectord.web.fields import Moment
from sectord.web.state import Now, TheFlows
from sectord.web.turns import in_turn
from sectord.windows import Window

_UNDECLARED = "measures need a declared capacity"


def episode_routes(centre: Centre) -> APIRouter:
    router = APIRouter(prefix="/page", include_in_schema=False)
    projection = Projection(centre.airspace)
    # A rate that is tried does not wait for a search.
    counts, searches = CapacityLimiter(1), CapacityLimiter(1)

    @router.get("/flights")
    async def get_flights(sector: str, at: Moment, flows: TheFlows) -> Response:
        return await _about(
            sector, at, flows, counts, lambda found: describe_flights(found, flows, projection)
        )

    @router.get("/remedies")
    async def get_remedies(sector: str, at: Moment, flows: TheFlows, now: Now) -> Response:
        def work_out(episode: Episode) -> Json:
            flows.check_sector(sector, _UNDECLARED)
            scheme = with_one_more_position(episode, flows, centre.settings.planner.window_minutes, now)
            staffed = by_staffing(episode, flows, scheme, now)
            remedies = staffed, by_regulation(episode, flows, now), by_picking(episode, flows, now)
            orders = orders_to_open(staffed.opened, flows)
            return {
                **{each.kind: describe_remedy(each, episode, flows) for each in remedies},
                "orders": [order_to_json(each, centre.airspace.rules) for each in orders],
                "capacity": flows.entries.capacity(sector, episode.period),
            }

        return await _about(sector, at, flows, searches, work_out)

    @router.get("/regulation")
    async def try_regulation(
        sector: str, at: Moment, start: Moment, end: Moment, rate: Rate, flows: TheFlows, now: Now
    ) -> Response:
        def work_out(episode: Episode) -> Json:
            tried = Regulation(sector, Window(start, end), rate)
            flows.check_sector(sector, _UNDECLARED)
            check_about(sector, tried.period, flows, now)
            return describe_remedy(by_regulation(episode, flows, now, tried), episode, flows)

        return await _about(sector, at, flows, counts, work_out)

    return router


async def _about(
    sector: str, at: float, flows: Flows, queue: CapacityLimiter, work_out: Callable[[Episode], object]
) -> Response:
    """Null if the plan no longer has the episode, which the page is about to learn."""

    def answer() -> object:
        episode = next((each for each in flows.episodes if each.sector == sector and at in each.period), None)
        return episode and work_out(episode)

    return await in_turn(queue, answer)
