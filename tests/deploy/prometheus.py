"""A real Prometheus. Only the target and the pace differ from what we ship."""

import math
import shutil
from contextlib import contextmanager

import httpx
import yaml

from benchmarks.trials.rig import wait_for
from tests.deploy.files import DEPLOY, read_yaml
from tests.programs import free_port, serving


@contextmanager
def scraping(daemon, folder):
    """Gives a client for its API."""
    shutil.copytree(DEPLOY / "prometheus", folder, dirs_exist_ok=True)
    pace = {"global": {"scrape_interval": "1s", "evaluation_interval": "1s"}}
    (folder / "prometheus.yml").write_text(yaml.safe_dump(read_yaml("prometheus/prometheus.yml") | pace))
    (folder / "targets.yml").write_text(yaml.safe_dump([{"targets": [daemon.url.removeprefix("http://")]}]))
    port = free_port()
    flags = [
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=data",
        f"--web.listen-address=127.0.0.1:{port}",
    ]
    with (
        (folder / "log").open("w") as log,
        serving(port, "prometheus", *flags, cwd=folder, stderr=log),
        httpx.Client(base_url=f"http://127.0.0.1:{port}/api/v1", timeout=60, trust_env=False) as client,
    ):
        wait_for(lambda: "ready to receive" in (folder / "log").read_text(), "Prometheus to start", 60)
        yield client


def values(prometheus, query):
    result = prometheus.get("query", params={"query": query}).raise_for_status().json()["data"]["result"]
    return [value for series in result if math.isfinite(value := float(series["value"][1]))]
