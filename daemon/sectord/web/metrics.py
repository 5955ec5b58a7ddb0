"""The route that Prometheus scrapes."""

from fastapi import APIRouter, Request
from fastapi.responses import PlainTextResponse

_TEXT_FORMAT = "text/plain; version=0.0.4"

router = APIRouter(tags=["health"])


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(request: Request) -> PlainTextResponse:
    """The metrics, in Prometheus's text format. They are served without the database too."""
    return PlainTextResponse(request.app.state.metrics.render(), media_type=_TEXT_FORMAT)
