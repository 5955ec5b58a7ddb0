"""The planner: from traffic to a schedule. It reads no clock, database or file."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor

from sectord.airspace.orders import NO_ORDERS, Orders
from sectord.airspace.schedule import Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.centre.declared import DeclaredAirspace
from sectord.forecast.uncertainty import Uncertainty
from sectord.planning.entries.search import plan_by_entries
from sectord.planning.inputs import Plan, PlanInput
from sectord.planning.loads.plan import plan_by_loads
from sectord.planning.search import Runner, threads_for
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window

__all__ = ["Plan", "plan_windows"]

_NONE = Schedule()


def plan_windows(
    traffic: Traffic,
    airspace: Airspace,
    windows: Sequence[Window],
    settings: Settings,
    *,
    before: Schedule = _NONE,
    published: Schedule = _NONE,
    drafts: Collection[Window] = (),
    served: Sequence[Sectors] = (),
    makeshift: Collection[str] = (),
    first_day: bool = False,
    orders: Orders = NO_ORDERS,
    uncertainty: Uncertainty | None = None,
    cold: bool = False,
    budget: float | None = None,
    yielding: bool = False,
    seed: int | None = None,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[float], None] = lambda share: None,
) -> Plan:
    """Plan consecutive windows.

    They follow on from `before`. One that is `published` stays as it is, unless its input has changed and
    it misses a rank or can gain enough. For `drafts`, little is enough. The sectors that have `served`, the
    latest last, add to the airspace's repertoire. Shapes whose ids are `makeshift` are for lowered capacity
    alone. On a `first_day`, those that have served hardly hold back drawing. With `cold`, no window's search
    knows of another. `budget` caps the sector-hours of an opening scheme. With `yielding`, an order that
    cannot be met is a miss and not an error.
    """
    trained = airspace.repertoire.groups if airspace.repertoire else ()
    given = PlanInput(
        traffic=traffic,
        airspace=airspace,
        windows=windows,
        settings=settings,
        before=before,
        published=published,
        drafts=drafts,
        repertoire=[*served, *trained],
        makeshift=set(makeshift).difference(airspace.repertoire.ids if airspace.repertoire else ()),
        first_day=first_day and not trained,
        orders=orders,
        uncertainty=uncertainty,
        cold=cold,
        budget=budget,
        yielding=yielding,
        seed=settings.planner.seed if seed is None else seed,
    )
    with ThreadPoolExecutor(threads_for(settings)) as executor:
        runner = Runner(executor, stop, progress)
        if isinstance(airspace, DeclaredAirspace):
            plan = plan_by_entries(given, airspace, runner)
        else:
            plan = plan_by_loads(given, runner)
    runner.statistics.seconds = runner.statistics.elapsed()
    progress(1.0)
    return plan
