"""Record which kernels Python calls, and with what types, in `compiling/kernels.json`: `make kernels`.

With an argument, it writes that file instead.
"""

import inspect
import json
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from numba import from_dtype, types

import sectord
from sectord.compiling.decorators import DISPATCHERS
from sectord.compiling.kernel_list import LIST
from sectord.forecast.demo import demo_airspace, demo_traffic
from sectord.traffic.read import load_traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, format_time
from tests.builders import airspace_of, traffic_of
from tests.graph.builders import routed


def plan_demo(**options):
    start, end = 7 * HOUR, 9 * HOUR
    settings = sectord.Settings.model_validate({"planner": {"effort": 0.08}})
    period = {"start": format_time(start), "end": format_time(end)}
    return sectord.plan(demo_traffic(0).during(start, end), demo_airspace(), settings, **options, **period)


def call_every_kernel():
    plan_demo(lead=20, previous=plan_demo())
    design_demo()
    prove_routes()
    read_wild_positions()


def design_demo():
    settings = sectord.Settings.model_validate({"planner": {"effort": 0.02}})
    sectord.design(demo_traffic(0).during(7 * HOUR, 9 * HOUR), demo_airspace(), settings, hours="07-09")


def prove_routes():
    route = ("W", -1, 0), ("A", 0.5, 0), ("B", 1.5, 0), ("C", 2.5, 0), ("D", 3.5, 0), ("E", 5, 0)
    traffic = traffic_of(*(routed(f"F{number}", 80 * number, 300, *route) for number in range(8)))
    settings = {"planner": {"effort": 0.02}, "graph": {"kind": "routes", "exact": True}}
    sectord.plan(traffic, airspace_of(), sectord.Settings.model_validate(settings), sectors=2)


def read_wild_positions():
    traffic = demo_traffic(0).during(7 * HOUR, 8 * HOUR)
    wild = np.arange(len(traffic.time)) % 17 == 8
    traffic = replace(
        traffic, latitude=traffic.latitude + 9 * wild, altitude=traffic.altitude + 20_000 * wild
    )
    load_traffic(traffic_to_csv(traffic).encode())


def describe(kind):
    """As `kernel_list` reads it. Records go by name, so that a new field leaves the list as it is."""
    if isinstance(kind, types.Array):
        flags = {} if kind.mutable else {"readonly": True}
        return {"dtype": describe(kind.dtype), "ndim": kind.ndim, "layout": kind.layout, **flags}
    if isinstance(kind, types.BaseTuple):
        made_by = getattr(kind, "instance_class", tuple)
        return [f"{made_by.__module__}:{made_by.__qualname__}", *map(describe, kind)]
    if isinstance(kind, types.Record):
        return min(
            f"{module}:{name}"
            for module in tuple(sys.modules)
            if module.startswith("sectord.")
            for name, value in vars(sys.modules[module]).items()
            if isinstance(value, np.dtype) and from_dtype(value) == kind
            if f"\n{name} = " in inspect.getsource(sys.modules[module])
        )
    return str(kind)


def called():
    """Each as a line of the list, with the largest code first."""
    sizes = {}
    for name, dispatcher in DISPATCHERS.items():
        for signature in dispatcher.signatures:
            code = dispatcher._cache.read(signature, dispatcher.targetctx) or b""
            sizes[json.dumps([name, *map(describe, signature)])] = len(code)
    # Roughly, so that a small change to a kernel does not reorder the list.
    return sorted(sizes, key=lambda line: (-sizes[line].bit_length(), line))


if __name__ == "__main__":
    call_every_kernel()
    Path(sys.argv[1] if sys.argv[1:] else LIST).write_text("[\n" + ",\n".join(called()) + "\n]\n")
