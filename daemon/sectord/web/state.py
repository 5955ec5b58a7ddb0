"""What routes are handed."""

from typing import Annotated

from fastapi import Depends, Request

from sectord.flow.flows import Flows
from sectord.service.centre import Centre
from sectord.service.cycle.problem import Solve, SolverError
from sectord.service.watch.flows import PublishedFlows


async def _centre(request: Request) -> Centre:
    centre: Centre = request.app.state.centre
    return centre


async def _now(request: Request) -> float:
    return float(request.app.state.clock())


def _flows(request: Request, now: Annotated[float, Depends(_now)]) -> Flows:
    published: PublishedFlows = request.app.state.flows
    return published.at(now)


def solver_of(request: Request) -> Solve:
    solve: Solve | None = request.app.state.solve
    if solve is None:
        raise SolverError("this server only shows a plan, and has no solver")
    return solve


TheCentre = Annotated[Centre, Depends(_centre)]
Now = Annotated[float, Depends(_now)]
TheFlows = Annotated[Flows, Depends(_flows)]
