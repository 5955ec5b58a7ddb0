"""What a daemon tells Prometheus. Counts and times are its own; `gauges` reads the rest from the database."""

from collections.abc import Callable
from typing import get_args

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    Info,
    ProcessCollector,
    disable_created_metrics,
    generate_latest,
)

from sectord.service.centre import Centre
from sectord.service.observer import Observer, Source
from sectord.service.watch.flows import PublishedFlows
from sectord.service.watch.gauges import Gauges

_SECONDS = (0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300)


class Metrics(Observer):
    def __init__(
        self, centre: Centre, clock: Callable[[], float], flows: PublishedFlows | None = None
    ) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self._registry = registry = CollectorRegistry()
        registry.register(Gauges(centre, clock, flows or PublishedFlows(centre)))
        ProcessCollector(namespace="sectord", registry=registry)
        Info("sectord_build", "The version that runs.", registry=registry).info(
            {"version": centre.setup.version}
        )

        def counter(name: str, meaning: str, *labels: str) -> Counter:
            return Counter(name, meaning, labels, registry=registry)

        def timer(name: str, meaning: str) -> Histogram:
            return Histogram(name, meaning, buckets=_SECONDS, registry=registry)

        self._cycles = timer("sectord_cycle_duration_seconds", "How long this daemon's cycles took.")
        self._solves = timer("sectord_solver_duration_seconds", "How long this daemon's solver worked.")
        self._cycle_failures = counter("sectord_cycle_failures_total", "Cycles that failed.")
        self._feed_failures = counter("sectord_feed_failures_total", "Requests to the feed that failed.")
        self._accepted = counter("sectord_forecasts_accepted_total", "Forecasts that were stored.")
        self._rejected = counter("sectord_forecasts_rejected_total", "Forecasts that were refused.", "source")
        for source in get_args(Source):
            # Start each series at 0: Prometheus sees no increase in one that first appears at 1.
            self._rejected.labels(source)

    def cycle_finished(self, seconds: float) -> None:
        self._cycles.observe(seconds)

    def cycle_failed(self) -> None:
        self._cycle_failures.inc()

    def solver_finished(self, seconds: float) -> None:
        self._solves.observe(seconds)

    def forecast_accepted(self) -> None:
        self._accepted.inc()

    def forecast_rejected(self, source: Source) -> None:
        self._rejected.labels(source).inc()

    def feed_failed(self) -> None:
        self._feed_failures.inc()

    def render(self) -> bytes:
        return generate_latest(self._registry)
