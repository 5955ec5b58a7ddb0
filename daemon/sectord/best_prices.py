"""The best price against time. The search only keeps its days, which are scored when someone asks."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.explain.names import name_sectors
from sectord.flow.flows import Flows
from sectord.graph.blocked import labelled
from sectord.planning.statistics import BestDay, Statistics, Tally
from sectord.scoring import score_schedule
from sectord.workload.price import summarize_with_price

_MOST_DAYS = 5
"""Besides the plan itself. Each takes as long to score as any schedule."""


def best_prices(search: Statistics, planned: Flows, price: float) -> dict[str, Any]:
    """It ends with the plan's own `price`, and leaves out a day that a dearer one replaced."""
    began, days = time.process_time(), search.superseded
    picked = [
        days[n] for n in np.unique(np.linspace(0, len(days) - 1, _MOST_DAYS).round().astype(int)) if days
    ]
    with ThreadPoolExecutor(planned.settings.planner.threads) as executor:
        prices = list(executor.map(partial(_price_of, planned), picked))
    points = [(search.seconds, price)]
    for day, earlier in reversed([*zip(picked, prices, strict=True)]):
        if earlier >= points[0][1]:
            points.insert(0, (day.seconds, earlier))
    # With the keys of a step, since programs go through all of `statistics`.
    return Tally(time.process_time() - began, len(picked)).as_json() | {
        "against_time": [{"seconds": round(seconds, 2), "price": each} for seconds, each in points]
    }


def _price_of(planned: Flows, day: BestDay) -> float:
    demand, airspace, settings = planned.demand, planned.airspace, planned.settings
    configurations = []
    sectors: Sectors = {}
    for window, volumes in zip((each.window for each in planned.schedule), day.sectors, strict=True):
        sectors = name_sectors(volumes, [sectors] if sectors else [], demand.passages, window)
        configurations.append(Configuration(window, sectors))
    schedule = labelled(Schedule(tuple(configurations)), airspace)
    score = score_schedule(demand, airspace, schedule, settings, orders=planned.orders)
    return float(summarize_with_price(schedule, score, settings)["total"]["price"])
