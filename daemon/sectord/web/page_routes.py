"""What the page asks the daemon. These routes are not part of the API, and may change with any version."""

from dataclasses import asdict
from typing import Annotated

from anyio import CapacityLimiter
from fastapi import APIRouter, Body, Request, Response

from sectord.orders.body import MAX_AREA_CORNERS
from sectord.service.centre import Centre
from sectord.service.cycle.orders import try_orders
from sectord.service.watch.doubts import doubt_about, find_doubts
from sectord.service.watch.flows import PublishedFlows
from sectord.service.watch.status import read_status
from sectord.store.revisions import find_publication_time
from sectord.store.traffic import find_last_forecast, list_forecasts
from sectord.views.projection import Json
from sectord.web.fields import Moment
from sectord.web.page_data import PageData, version_of
from sectord.web.page_orders import PageOrders
from sectord.web.state import Now, solver_of
from sectord.web.turns import in_turn

_FORECASTS_LISTED = 30


def page_routes(centre: Centre, flows: PublishedFlows) -> APIRouter:
    router = APIRouter(prefix="/page", include_in_schema=False)
    data = PageData(centre, flows)
    # Screens that ask together wait for the first one's answer. Tracks are slow, and hold up nothing else.
    plans, tracks = CapacityLimiter(1), CapacityLimiter(1)

    @router.get("/status")
    def get_status(now: Now) -> Json:
        status = read_status(centre, now)
        with centre.database.reading() as connection:
            doubts = [doubt._asdict() for doubt in find_doubts(connection, centre.settings)]
            more = {"doubts": doubts, "published": find_publication_time(connection, status.revision)}
        # A restarted daemon has a new name, and may have other settings.
        return asdict(status) | more | {"version": f"{centre.name} {version_of(status)}"}

    @router.get("/forecasts")
    def get_forecasts(now: Now) -> list[Json]:
        """The latest forecasts, each with its warnings."""
        alarms = read_status(centre, now).alarms
        with centre.database.reading() as connection:
            return [
                asdict(each)
                | {"doubts": [*filter(None, [doubt]), *(a.message for a in alarms if a.forecast == each.id)]}
                for each in list_forecasts(connection, find_last_forecast(connection), _FORECASTS_LISTED)
                for doubt in [doubt_about(connection, centre.settings, each)]
            ]

    @router.get("/plan")
    async def get_plan(now: Now) -> Response:
        return await in_turn(plans, lambda: data.plan(read_status(centre, now)))

    @router.get("/traffic")
    async def get_traffic(at: Moment, now: Now) -> Response:
        return await in_turn(tracks, lambda: data.traffic(read_status(centre, now), at))

    @router.get("/profile")
    async def get_profile(at: Moment, now: Now) -> Response:
        return await in_turn(tracks, lambda: data.profile(read_status(centre, now), at))

    @router.get("/briefing")
    async def get_briefing(at: Moment, now: Now) -> Response:
        return await in_turn(tracks, lambda: data.briefing(read_status(centre, now), at))

    @router.get("/comparison")
    async def get_comparison(at: Moment, seen: float | None = None) -> Response:
        return await in_turn(tracks, lambda: data.comparison(at, seen))

    @router.post("/positions")
    def get_positions(
        points: Annotated[list[tuple[float, float]], Body(min_length=1, max_length=MAX_AREA_CORNERS)],
    ) -> Response:
        return Response(data.positions(points), media_type="application/json")

    @router.post("/what-if")
    async def what_if(request: Request, asked: PageOrders, now: Now) -> Response:
        solve = solver_of(request)

        def work_out() -> Json:
            # Any change of input after this point makes the what-if out of date.
            status, tried = read_status(centre, now), asked.instructions(centre)
            return data.what_if(tried, try_orders(centre, tried, now, solve), status)

        return await in_turn(request.app.state.what_ifs, work_out)

    @router.post("/orders")
    def add_orders(asked: PageOrders, now: Now) -> list[Json]:
        return asked.give(centre, now)

    return router
