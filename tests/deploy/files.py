"""The files under deploy/."""

import json
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
DEPLOY = ROOT / "deploy"
DASHBOARDS = {
    path.stem: json.loads(path.read_text()) for path in sorted(DEPLOY.glob("grafana/dashboards/*.json"))
}


def read_yaml(name):
    return yaml.safe_load((DEPLOY / name).read_text())


def needs_a_centres_file(query):
    """The metrics in entries exist only where capacities are declared."""
    return "_entries" in query


def needs_an_episode(query):
    return "sectord_episode_" in query


def dashboard_queries():
    return [
        target["expr"] for board in DASHBOARDS.values() for p in board["panels"] for target in p["targets"]
    ]


def alert_rules():
    return [rule for group in read_yaml("prometheus/alerts.yml")["groups"] for rule in group["rules"]]
