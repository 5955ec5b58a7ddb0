"""What routes are handed."""

from typing import Annotated

from fastapi import Depends, Request

from sectord.service.centre import Centre


async def _centre(request: Request) -> Centre:
    centre: Centre = request.app.state.centre
    return centre


async def _now(request: Request) -> float:
    return float(request.app.state.clock())


TheCentre = Annotated[Centre, Depends(_centre)]
Now = Annotated[float, Depends(_now)]
