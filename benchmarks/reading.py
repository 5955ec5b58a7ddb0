"""How fast traffic is read, beside plain pandas and pyarrow: `python -m benchmarks.reading`.

The files are as a receiver writes them: all flights mixed in order of time, and one row in a thousand bad.
The peers parse the file and sort it by flight and time. They neither check nor clean it.
"""

import multiprocessing
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from sectord.traffic.read import read_traffic
from sectord.windows import parse_time

POINTS_PER_FLIGHT = 400
STEP_SECONDS = 10
REPEATS = 3
CASES = [(10**6, "csv"), (10**7, "csv"), (10**6, "csv.gz"), (10**6, "parquet"), (10**6, "json")]


def generate(points: int) -> Any:
    random = np.random.default_rng(0)
    flights = points // POINTS_PER_FLIGHT
    flight, step = np.divmod(np.arange(points), POINTS_PER_FLIGHT)
    begins = int(parse_time("2024-07-01")) + random.integers(0, 80_000, flights)
    heading = random.uniform(0, 2 * np.pi, flights)[flight]
    seconds = begins[flight] + STEP_SECONDS * step
    latitude = random.uniform(40, 55, flights)[flight] + 0.02 * step * np.cos(heading)
    longitude = random.uniform(-5, 25, flights)[flight] + 0.03 * step * np.sin(heading)
    altitude = np.minimum(1000 * random.integers(28, 41, flights)[flight], 10_000 + 300 * step)
    latitude[random.choice(points, points // 2000)] += 3
    missing = random.random(points) < 1 / 2000
    columns = {
        "flight_id": pa.array([f"FLT{number}" for number in range(flights)]).take(flight),
        "timestamp": pa.array(seconds, pa.timestamp("s", "UTC")),
        "latitude": latitude.round(5),
        "longitude": longitude.round(5),
        "altitude": pa.array(altitude, mask=missing),
    }
    return pa.table(columns).take(np.argsort(seconds, kind="stable"))


def write(points: int, path: Path) -> None:
    table = generate(points)
    if path.suffix == ".parquet":
        pyarrow.parquet.write_table(table, path)
    elif path.suffix == ".json":
        table.to_pandas().to_json(path, orient="records", date_format="iso")
    else:
        with pa.output_stream(path) as stream:  # Packs it if the name ends with .gz.
            pyarrow.csv.write_csv(table, stream, pyarrow.csv.WriteOptions(quoting_style="none"))


def with_sectord(path: Path) -> int:
    return len(read_traffic(path).time)


def with_pandas(path: Path) -> int:
    frame = {".parquet": pd.read_parquet, ".json": pd.read_json}.get(path.suffix, pd.read_csv)(path)
    frame["timestamp"] = pd.to_datetime(frame["timestamp"], format="ISO8601", utc=True)
    return len(frame.sort_values(["flight_id", "timestamp"]))


def with_pyarrow(path: Path) -> int:
    table = pyarrow.csv.read_csv(path)
    return len(table.sort_by([("flight_id", "ascending"), ("timestamp", "ascending")]))


def measure(read: Callable[[Path], int], path: Path) -> tuple[float, float, int]:
    """Seconds, the peak memory of the whole process in GiB, and the points that were read."""
    began = time.perf_counter()
    points = read(path)
    seconds = time.perf_counter() - began
    # Unlike getrusage, this does not start from the parent's peak.
    peak = next(line for line in Path("/proc/self/status").read_text().splitlines() if "VmHWM" in line)
    return seconds, int(peak.split()[1]) / 2**20, points


def main() -> None:
    print("| Points | File | Reader | Seconds | Peak GiB | Points kept |\n|--:|---|---|--:|--:|--:|")
    fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        for points, kind in CASES:
            path = Path(folder, f"traffic.{kind}")
            fresh.submit(write, points, path).result()
            for read in (with_sectord, with_pandas, with_pyarrow)[: 3 if "csv" in kind else 2]:
                runs = sorted(fresh.submit(measure, read, path).result() for _ in range(REPEATS))
                seconds, peak, kept = runs[REPEATS // 2]
                name = read.__name__.removeprefix("with_")
                print(f"| {points:,} | {kind} | {name} | {seconds:.2f} | {peak:.2f} | {kept:,} |", flush=True)


if __name__ == "__main__":
    main()
