"""Slow work for the page waits its turn, and leaves the common threads to those who read."""

import json
from collections.abc import Callable

from anyio import CapacityLimiter, to_thread
from fastapi import Response


def render(document: object) -> str:
    return json.dumps(document, separators=(",", ":"))


async def in_turn(queue: CapacityLimiter, work_out: Callable[[], object]) -> Response:
    """A text is taken as JSON that is rendered already."""

    def rendered() -> str:
        return answer if isinstance(answer := work_out(), str) else render(answer)

    return Response(await to_thread.run_sync(rendered, limiter=queue), media_type="application/json")
