"""The web application: the API, the probes, the metrics and the page."""

from anyio import CapacityLimiter, Semaphore
from fastapi import Depends, FastAPI
from fastapi.security import HTTPBearer

from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.cycle.problem import Solve
from sectord.service.watch.flows import PublishedFlows
from sectord.service.watch.metrics import Metrics
from sectord.web import briefings, decisions, forecasts, health, metrics, orders, schedule, traffic
from sectord.web.body_limit import BodyLimit
from sectord.web.episode_routes import episode_routes
from sectord.web.guard import Guard
from sectord.web.page import add_page
from sectord.web.page_routes import page_routes
from sectord.web.problems import answer_errors, problems
from sectord.web.rendered import Schedules

_API = "/api/v1"
_DESCRIPTION = """Redraws an air traffic control centre's sectors as traffic changes.

Times are ISO 8601, and in UTC unless they state a zone. Every error is `{"detail": "words"}`."""

# This only describes the token. `Guard` asks for it.
_TOKEN = HTTPBearer(
    scheme_name="token",
    description="`SECTORD_TOKEN`. Writes need it once it is set, and reads too under `service.private`.",
    auto_error=False,
)


def create_app(centre: Centre, clock: Clock, solve: Solve | None = None) -> FastAPI:
    """Without `solve` there are no what-ifs."""
    app = FastAPI(
        title="sectord",
        version=centre.setup.version,
        description=_DESCRIPTION,
        generate_unique_id_function=lambda route: route.name,
        # These pages load their scripts from another host.
        docs_url=None,
        redoc_url=None,
    )
    app.state.centre, app.state.clock, app.state.solve = centre, clock, solve
    app.state.flows = PublishedFlows(centre)
    centre.observer = app.state.metrics = Metrics(centre, clock, app.state.flows)
    app.state.schedules = Schedules(centre)
    # Slow work queues here, and leaves the common threads to those who read.
    app.state.readers, app.state.what_ifs = CapacityLimiter(2), CapacityLimiter(1)
    app.state.downloads = Semaphore(2)

    answer_errors(app)
    app.add_middleware(BodyLimit, exempt=f"{_API}/forecasts")
    app.add_middleware(Guard, settings=centre.settings)
    for part in (forecasts, schedule, briefings, traffic, orders, decisions, health):
        app.include_router(
            part.router, prefix=_API, dependencies=[Depends(_TOKEN)], responses=problems(401, 403, 422, 503)
        )
    app.include_router(health.probes)
    app.include_router(metrics.router, dependencies=[Depends(_TOKEN)], responses=problems(401, 403))
    app.include_router(page_routes(centre, app.state.flows))
    app.include_router(episode_routes(centre))
    add_page(app)
    return app
