"""Copy traffic with one flight in twenty ten minutes late: `python -m benchmarks.planner.late IN OUT`."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from sectord.traffic.flights import Traffic
from sectord.traffic.read import read_traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import MINUTE

SHARE = 0.05
DELAY = 10 * MINUTE


def delay_some(traffic: Traffic, seed: int = 0) -> Traffic:
    late = np.random.default_rng(seed).permutation(len(traffic)) < round(SHARE * len(traffic))
    return replace(traffic, time=traffic.time + DELAY * np.repeat(late, np.diff(traffic.offsets)))


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(traffic_to_csv(delay_some(read_traffic(sys.argv[1]))), "utf-8")
