"""Routes for the supervisor's word."""

from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request

from sectord.orders.body import OrderBody
from sectord.service.cycle.orders import compare_with_published, give_order, try_orders, withdraw_order
from sectord.store.orders import list_instructions
from sectord.web.fields import Id, Listing
from sectord.web.geojson import GeoJsonResponse, WhatIf, render_schedule
from sectord.web.models import LoggedOrder, StandingOrder
from sectord.web.problems import problems
from sectord.web.state import Now, TheCentre, solver_of
from sectord.windows import MINUTE

router = APIRouter(tags=["orders"])


@router.get("/orders")
def get_orders(centre: TheCentre, now: Now) -> list[StandingOrder]:
    """The orders for the window under way and for later ones, oldest first."""
    since = now - now % (centre.settings.planner.window_minutes * MINUTE)
    return [StandingOrder.of(*standing, centre.airspace) for standing in centre.instructions(since).items()]


@router.get("/order-log")
def get_order_log(listing: Annotated[Listing, Query()], centre: TheCentre) -> list[LoggedOrder]:
    """Every order that is kept, newest first: also those that are over, withdrawn or replaced."""
    with centre.database.reading() as connection:
        logged = list_instructions(connection, listing.last, listing.limit)
    return [
        LoggedOrder.of(
            key,
            order,
            centre.airspace,
            given=order.given,
            withdrawn=order.withdrawn,
            replaced_by=order.replaced_by,
        )
        for key, order in logged.items()
    ]


@router.post("/orders", status_code=201, responses=problems(400, 409, 413))
def add_order(order: OrderBody, centre: TheCentre, now: Now) -> StandingOrder:
    """Give an order. It replaces one of the same kind, period and place. The plan follows at once.

    Only a lock changes a frozen window. Any other order that such a window does not meet raises an alarm.
    """
    instruction = order.instruction(centre.airspace, centre.schedule)
    return StandingOrder.of(give_order(centre, instruction, now), instruction, centre.airspace)


@router.delete("/orders/{order_id}", status_code=204, responses=problems(404, 409))
def delete_order(order_id: Id, centre: TheCentre, now: Now) -> None:
    """Withdraw an order. The plan from before it comes back, where that still holds."""
    withdraw_order(centre, order_id, now)


@router.post(
    "/what-if",
    response_class=GeoJsonResponse,
    responses={200: {"model": WhatIf}, **problems(400, 409, 413)},
)
async def what_if(request: Request, order: OrderBody, centre: TheCentre, now: Now) -> GeoJsonResponse:
    """The coming windows as they would be under an order, even frozen ones. Nothing is published."""
    solve = solver_of(request)

    def work_out() -> bytes:
        tried = try_orders(centre, [order.instruction(centre.airspace, centre.schedule)], now, solve)
        return render_schedule(tried, figures=compare_with_published(centre, tried))

    return GeoJsonResponse(await to_thread.run_sync(work_out, limiter=request.app.state.what_ifs))
