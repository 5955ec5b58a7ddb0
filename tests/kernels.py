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


def plan(minutes, lead=None, **graph):
    start, end = 7 * HOUR, 7 * HOUR + 60 * minutes
    settings = sectord.Settings.model_validate({"planner": {"effort": 0.08}, "graph": graph})
    period = {"start": format_time(start), "end": format_time(end)}
    sectord.plan(demo_traffic(0).during(start, end), demo_airspace(), settings, lead=lead, **period)


def call_every_kernel():
    plan(120)
    plan(120, lead=20)
    for graph in ({}, {"kind": "routes"}):
        plan(60, exact=True, exact_effort=0.1, **graph)
    traffic = demo_traffic(0).during(7 * HOUR, 8 * HOUR)
    wild = np.arange(len(traffic.time)) % 17 == 8
    traffic = replace(
        traffic, latitude=traffic.latitude + 9 * wild, altitude=traffic.altitude + 20_000 * wild
    )
    load_traffic(traffic_to_csv(traffic).encode())


def describe(kind):
    """As `kernel_list` reads it. Records go by name, so that a new field does not put the list out of date."""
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
