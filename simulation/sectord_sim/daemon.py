"""The daemon's own cycle and store on the simulated clock, and a supervisor who follows its advice."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from sectord.airspace.orders import Lowering
from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.horizon import freeze_until
from sectord.service.cycle.orders import give_order, try_orders, withdraw_order
from sectord.service.cycle.problem import Solve
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast, reject_forecast
from sectord.service.watch.hindsight import judge_past_windows
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.store.inputs import count_changes
from sectord.store.plans import WindowPlan
from sectord.windows import DAY, Window
from sectord_sim.forecaster import Forecast

_NEVER = 1000 * DAY


@dataclass(frozen=True)
class Statement:
    """What was published of a window at some moment."""

    made: float
    plan: WindowPlan


class Daemon:
    """All that it learns of the day comes through `receive`, `limit_positions` and `lower_capacity`."""

    def __init__(self, centre: Centre, solve: Solve, period: Window) -> None:
        self.centre = centre
        self.statements: list[Statement] = []
        self._solve = solve
        self._period = period

    def receive(self, forecast: Forecast) -> None:
        try:
            accept_forecast(self.centre, forecast.traffic, forecast.issued, period=forecast.period)
        except InputError as error:
            # With very little traffic, errors of level can put every flight outside the airspace.
            reject_forecast(self.centre, "api", error)

    def cycle(self, now: float) -> None:
        run_cycle(self.centre, now, self._solve)
        if lease := self.centre.take_lease():
            judge_past_windows(self.centre, lease, now)
        coming = self.centre.plans(Window(max(now, self._period.start), self._period.end))
        self.statements += [Statement(now, plan) for plan in coming]

    def advice(self, now: float) -> Configuration | None:
        plans = self.centre.plans(Window(now, now + 1))
        return plans[0].configuration if plans else None

    def lower_capacity(self, lowering: Lowering, now: float) -> None:
        period, share, place = lowering
        give_order(self.centre, Instruction("capacity", period, share=share, place=place), now)

    def limit_positions(self, period: Window, count: int, now: float) -> None:
        """Only a lock changes a frozen window, so the supervisor asks for a what-if and locks that."""
        for key, standing in self.centre.instructions(now).items():
            if standing.sectors and standing.period.overlaps(period) and len(standing.sectors) > count:
                withdraw_order(self.centre, key, now)
        positions = Instruction("positions", period, count)
        frozen = self.centre.plans(Window(now, max(freeze_until(now, self.centre.settings), now + 1)))
        unstaffed = {p.window for p in frozen if p.window.overlaps(period) and len(p.score.sectors) > count}
        tried = try_orders(self.centre, [positions], now, self._solve) if unstaffed else []
        give_order(self.centre, positions, now)
        for plan in tried:
            # A centre's minimum durations may keep more open for a while.
            if plan.window in unstaffed and len(plan.configuration.sectors) <= count:
                give_order(
                    self.centre, Instruction("lock", plan.window, sectors=plan.configuration.sectors), now
                )


@contextmanager
def open_daemon(
    airspace: Airspace, settings: Settings, solve: Solve, period: Window, url: str | None = None
) -> Iterator[Daemon]:
    """A daemon on a database that nothing has used. With no URL, that is deleted afterwards."""
    # Simulated cycles may be far apart. Turn off the timeouts, or the page would report a stopped daemon.
    service = settings.service.model_copy(update={"lease_seconds": _NEVER, "deadline_seconds": _NEVER})
    settings = settings.model_copy(update={"service": service})
    with (
        TemporaryDirectory(prefix="sectord-") as folder,
        closing(Database(url or f"sqlite:///{Path(folder) / 'simulation.db'}")) as database,
    ):
        centre = Centre(database, airspace, settings)
        with database.reading() as connection:
            is_used = count_changes(connection) > 0
        if is_used or not centre.take_lease():
            raise InputError(f"the database {database} has been used: a simulated day needs a new one")
        try:
            yield Daemon(centre, solve, period)
        finally:
            centre.resign()
