"""Routes that tell how the daemon and the centre stand."""

from anyio import move_on_after, to_thread
from fastapi import APIRouter

from sectord.errors import SectordError
from sectord.service.watch.alarms import AlarmKind
from sectord.service.watch.status import read_status
from sectord.store.database import UnavailableError
from sectord.web.fields import Answer, Period, Time
from sectord.web.problems import problems
from sectord.web.state import Now, TheCentre

_READY_SECONDS = 3

probes = APIRouter(tags=["health"])
router = APIRouter(tags=["health"])


class Probe(Answer):
    status: str


class Alarm(Answer):
    kind: AlarmKind
    window: Period
    """The present one, if no other applies."""
    sector: str | None
    message: str
    forecast: int | None
    """The forecast to withdraw or acknowledge."""
    order: int | None
    """The order to withdraw."""


class Cycle(Answer):
    at: Time
    seconds: float
    solver_seconds: float
    """Of the last cycle that needed the solver."""
    error: str
    """Empty if it went well."""


class Status(Answer):
    now: Time
    revision: int
    """Rises with each publication; 0 before the first."""
    freeze_until: Time
    """Windows that begin before this are frozen."""
    forecast_issued: Time | None
    forecast_received: Time | None
    stale: bool
    """Whether the newest forecast that touches the horizon is older than `service.stale_minutes`."""
    planned_until: Time | None
    covered_until: Time | None
    """Where the last planned window ends that some forecast covers."""
    lease_holder: str | None
    planning: bool
    """Whether this daemon holds the lease."""
    cycle: Cycle | None
    """The last one, of whichever daemon."""
    cycle_age_seconds: float | None
    """Since a cycle last ended."""
    unplanned_seconds: float | None
    """How long a forecast or an order has waited for its plan; null if none waits."""
    alarms: list[Alarm]
    """What is wrong with the daemon, its input or frozen windows, worst first."""


@probes.get("/healthz")
async def is_alive() -> Probe:
    """Answers for as long as the process does."""
    return Probe(status="alive")


@probes.get("/readyz", responses=problems(503))
async def is_ready(centre: TheCentre) -> Probe:
    """Whether this daemon can use its database, and its cycle is not stuck. A standby is ready too."""
    if centre.is_stuck:
        raise SectordError("this daemon's cycle is stuck, and it has given up the lease")
    with move_on_after(_READY_SECONDS):
        await to_thread.run_sync(centre.database.check, abandon_on_cancel=True)
        return Probe(status="ready")
    raise UnavailableError(f"the database has not answered within {_READY_SECONDS} s")


@router.get("/status")
def get_status(centre: TheCentre, now: Now) -> Status:
    """The daemon's clock, the forecast's age, the plan's reach, who plans, and the alarms."""
    return Status.model_validate(read_status(centre, now))
