import pytest
from prometheus_client.parser import text_string_to_metric_families

from sectord.airspace.orders import Place
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.orders import give_order
from sectord.service.cycle.problem import SolverError
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.metrics import Metrics
from sectord.store.database import UnavailableError
from sectord.windows import HOUR, MINUTE
from tests.builders import NOON, box
from tests.centres import hours
from tests.planners import solve_in_strips, traffic_for

ISSUED = NOON - 30 * MINUTE
NOW = NOON + 10 * MINUTE


def samples_of(metrics):
    """Each value by its name without the prefix, followed by the values of its labels."""
    return {
        " ".join([sample.name.removeprefix("sectord_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(metrics.render().decode())
        for sample in family.samples
    }


def scrape(centre, now=NOW):
    return samples_of(Metrics(centre, lambda: now))


def plan(centre, *counts):
    accept_forecast(centre, traffic_for(*counts), ISSUED, period=hours(0, len(counts)))
    run_cycle(centre, ISSUED, solve_in_strips)


def test_the_present_window_and_the_coming_hours(centre):
    plan(centre, 2, 3, 1)
    # Each strip sees 24 crossings of 15 minutes: 45 s of monitoring and 30 s of coordination each.
    expected = {
        "sectors_open": 2,
        "sectors_needed": 2,
        "sectors_planned 1": 3,
        "sectors_planned 2": 1,
        "planned_load_ratio 1": 0.5,
        "sector_load_ratio monitoring S1": 0.3,
        "sector_load_ratio coordination S1": 0.2,
        "sector_load_ratio conflict S1": 0,
        "imbalance_ratio": 0,
        "handoffs": 0,
        "violations reentry": 0,
        "forecast_age_seconds": 40 * MINUTE,
        "forecast_stale": 0,
        "plan_ahead_seconds": 3 * HOUR - 10 * MINUTE,
        "load_limit_ratio": 0.7,
        "lease_held": 1,
        f"lease_holder_info {centre.name}": 1,
        "last_cycle_failed": 0,
    }
    samples = scrape(centre)
    assert {name: samples[name] for name in expected} == pytest.approx(expected, abs=0.001)


def test_a_lowered_limit_is_that_of_the_sector_which_holds_the_place(centre):
    place = Place(area=(box(east=2),))
    give_order(centre, Instruction("capacity", hours(0, 1), share=0.5, place=place), ISSUED)
    plan(centre, 2)
    samples = scrape(centre)
    assert (samples["sector_load_limit_ratio S1"], "sector_load_limit_ratio S2" in samples) == (0.35, False)
    assert samples["planned_lowered_use_ratio"] == pytest.approx(0.5 / 0.35, abs=0.01)


def test_a_standby_or_a_restarted_daemon_tells_the_same(centre):
    plan(centre, 2, 3, 1)
    first, second = scrape(centre), scrape(Centre(centre.database, centre.airspace, centre.settings))
    differing = {name for name in first | second if first.get(name) != second.get(name)}
    assert {name for name in differing if not name.startswith(("process_", "last_cycle_age"))} == {
        "lease_held"
    }


def test_a_closed_sector_leaves_no_series(centre):
    plan(centre, 2, 1)
    moments = iter([NOW, NOW + HOUR])
    metrics = Metrics(centre, lambda: next(moments))
    assert "sector_occupancy_aircraft S2" in samples_of(metrics)
    assert [name for name in samples_of(metrics) if name.endswith("S2")] == []


def test_what_no_forecast_covers_has_no_load(centre):
    plan(centre, 2)
    samples = scrape(centre, NOW + HOUR)
    assert (samples["sectors_open"], samples["plan_ahead_seconds"], samples["alarms no_forecast"]) == (
        2,
        0,
        1,
    )
    assert [name for name in samples if name.startswith(("sector_load", "planned_load"))] == []


def test_before_any_forecast(centre):
    samples = scrape(centre)
    assert (samples["forecast_stale"], samples["plan_ahead_seconds"], samples["lease_held"]) == (1, 0, 0)
    assert not {"sectors_open", "forecast_age_seconds"} & samples.keys()


def test_a_name_stays_text_in_a_label(centre):
    name = 'a"} 1 \\'
    give_order(centre, Instruction("lock", hours(0, 1), sectors={name: (box(),)}), ISSUED)
    plan(centre, 2)
    samples = scrape(centre)
    assert samples[f"sector_load_ratio monitoring {name}"] == pytest.approx(0.6, abs=0.001)
    assert samples["alarms overload"] == 1


def test_cycles_and_forecasts_are_counted(centre):
    def broken(_):
        raise SolverError("the solver died")

    centre.observer = metrics = Metrics(centre, lambda: NOW)
    plan(centre, 1)
    accept_forecast(centre, traffic_for(2), ISSUED + 1, period=hours(0, 1))
    with pytest.raises(SolverError):
        run_cycle(centre, ISSUED + 1, broken)
    metrics.forecast_rejected("inbox")
    expected = {
        "cycle_duration_seconds_count": 1,
        "solver_duration_seconds_count": 1,
        "cycle_failures_total": 1,
        "last_cycle_failed": 1,
        "forecasts_accepted_total": 2,
        "forecasts_rejected_total inbox": 1,
        "forecasts_rejected_total api": 0,
    }
    assert expected.items() <= samples_of(metrics).items()


def test_without_the_database_it_says_so_and_claims_no_plan(centre, monkeypatch):
    def gone():
        raise UnavailableError("the database is gone")

    plan(centre, 2)
    with monkeypatch.context() as patch:
        patch.setattr(centre.database, "reading", gone)
        samples = scrape(centre)
    assert samples["database_up"] == 0
    assert "sectors_open" not in samples
