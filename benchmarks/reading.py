"""How fast traffic is read, beside plain pandas and pyarrow: `python -m benchmarks.reading`.

The files are as a receiver writes them: all flights mixed in order of time, and one row in a thousand bad.
The peers parse the file and sort it by flight and time. They neither check nor clean it.
With `--against COMMIT`, the reader of that commit is measured too, in turns with today's.
With `--lists FOLDER`, it is the entry lists of the reference data that are read, and by sectord alone.
"""

import argparse
import importlib
import io
import multiprocessing
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

ROOT = Path(__file__).resolve().parents[1]
POINTS_PER_FLIGHT = 400
STEP_SECONDS = 10
REPEATS = 3
CASES = [(10**6, "csv"), (10**7, "csv"), (10**6, "csv.gz"), (10**6, "parquet"), (10**6, "json")]


def generate(points: int) -> Any:
    random = np.random.default_rng(0)
    flights = points // POINTS_PER_FLIGHT
    flight, step = np.divmod(np.arange(points), POINTS_PER_FLIGHT)
    begins = int(pd.Timestamp("2024-07-01", tz="UTC").timestamp()) + random.integers(0, 80_000, flights)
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


def write_lists(shared: Path, folder: Path) -> list[tuple[int, Path]]:
    """Karlsruhe's list, the same with ten copies of each flight, and NEST's workbooks. Each with its rows."""
    day = pd.read_csv(shared / "karlsruhe/entries.csv", dtype=str)
    files = [(len(day) * copies, folder / f"karlsruhe-{copies}.csv") for copies in (1, 10)]
    for rows, path in files:
        copies = (day.assign(flight_id=day.flight_id + f"-{copy}") for copy in range(rows // len(day)))
        pd.concat(copies).to_csv(path, index=False)
    workbooks = sorted((shared / "nest").glob("EntryList_*.xlsx"))
    with zipfile.ZipFile(folder / "barcelona.xlsx.zip", "w") as archive:
        for path in workbooks:
            archive.write(path, path.name)
    return [*files, (sum(len(pd.read_excel(path)) for path in workbooks), folder / "barcelona.xlsx.zip")]


def write_tracks(folder: Path, fresh: ProcessPoolExecutor) -> Iterator[tuple[int, Path]]:
    for points, kind in CASES:
        fresh.submit(write, points, path := folder / f"traffic.{kind}").result()
        yield points, path


def with_sectord(path: Path) -> int:
    from sectord.traffic.read import read_traffic

    return len(read_traffic(path).time)


def with_pandas(path: Path) -> int:
    frame = {".parquet": pd.read_parquet, ".json": pd.read_json}.get(path.suffix, pd.read_csv)(path)
    frame["timestamp"] = pd.to_datetime(frame["timestamp"], format="ISO8601", utc=True)
    return len(frame.sort_values(["flight_id", "timestamp"]))


def with_pyarrow(path: Path) -> int:
    table = pyarrow.csv.read_csv(path)
    return len(table.sort_by([("flight_id", "ascending"), ("timestamp", "ascending")]))


def measure(read: Callable[[Path], int], path: Path, source: Path) -> tuple[float, float, float, int]:
    """Seconds, CPU seconds, the peak memory of the whole process in GiB, and the points that were read."""
    sys.path.insert(0, str(source))
    importlib.import_module("sectord.traffic.read")
    began, cpu = time.perf_counter(), time.process_time()
    points = read(path)
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
    # Unlike getrusage, this does not start from the parent's peak.
    peak = next(line for line in Path("/proc/self/status").read_text().splitlines() if "VmHWM" in line)
    return seconds, cpu, int(peak.split()[1]) / 2**20, points


def check_out(commit: str, folder: Path) -> Path:
    """The folder that holds the package `sectord` of a commit."""
    archive = subprocess.run(
        ["git", "archive", commit, "daemon"], cwd=ROOT, stdout=subprocess.PIPE, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder / "daemon"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="COMMIT", help="an earlier commit whose reader to measure too")
    parser.add_argument("--lists", metavar="FOLDER", type=Path, help="the reference data, as ../shared")
    parser.add_argument("--repeats", type=int, default=REPEATS)
    arguments = parser.parse_args()
    print("| Rows | File | Reader | Seconds | CPU seconds | Peak GiB | Points kept |")
    print("|--:|---|---|--:|--:|--:|--:|")
    fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        sources = {"sectord": ROOT / "daemon"}
        if arguments.against:
            sources[f"sectord at {arguments.against}"] = check_out(arguments.against, Path(folder))
        shared = arguments.lists
        for points, path in (
            write_lists(shared, Path(folder)) if shared else write_tracks(Path(folder), fresh)
        ):
            kind = path.name.partition(".")[2]
            readers = {name: (with_sectord, path, source) for name, source in sources.items()}
            for peer in (with_pandas, with_pyarrow)[: 0 if shared else 2 if "csv" in kind else 1]:
                readers[peer.__name__.removeprefix("with_")] = (peer, path, sources["sectord"])
            # In turns, so that other work on the machine slows all alike.
            rounds = [
                [fresh.submit(measure, *reader).result() for reader in readers.values()]
                for _ in range(arguments.repeats)
            ]
            for name, (seconds, cpu, peak, kept) in zip(readers, np.median(rounds, axis=0), strict=True):
                figures = f"{seconds:.2f} | {cpu:.2f} | {peak:.2f} | {kept:,.0f}"
                print(f"| {points:,} | {kind} | {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
