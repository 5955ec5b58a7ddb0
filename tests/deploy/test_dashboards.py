import json
from itertools import product

import pytest
from grafana_foundation_sdk.cog.encoder import JSONEncoder
from grafana_foundation_sdk.cog.plugins import register_default_plugins
from grafana_foundation_sdk.models.dashboard import Dashboard

from tests.deploy.files import DASHBOARDS, read_yaml

GRID_COLUMNS = 24

each_dashboard = pytest.mark.parametrize("name", ["operations", "service"])


@each_dashboard
def test_panels_lie_on_the_grid_and_do_not_overlap(name):
    places = [panel["gridPos"] for panel in DASHBOARDS[name]["panels"]]
    cells = [
        cell
        for p in places
        for cell in product(range(p["x"], p["x"] + p["w"]), range(p["y"], p["y"] + p["h"]))
    ]
    assert len(cells) == len(set(cells))
    assert {x for x, _ in cells} == set(range(GRID_COLUMNS))


@each_dashboard
def test_each_panel_has_its_own_id_a_query_a_unit_and_the_provisioned_source(name):
    (source,) = read_yaml("grafana/provisioning/datasources/sectord.yml")["datasources"]
    panels = DASHBOARDS[name]["panels"]
    assert len({panel["id"] for panel in panels}) == len(panels)
    for panel in panels:
        assert panel["targets"], panel["title"]
        assert panel["fieldConfig"]["defaults"]["unit"], panel["title"]
        assert panel["datasource"] == {"type": source["type"], "uid": source["uid"]}, panel["title"]


@each_dashboard
def test_grafanas_own_models_know_every_key(name):
    register_default_plugins()
    known = json.loads(JSONEncoder().encode(Dashboard.from_json(DASHBOARDS[name])))
    assert set(leaves(DASHBOARDS[name])) - set(leaves(known)) == set()


def leaves(document, *path):
    if isinstance(document, dict | list):
        for key, value in document.items() if isinstance(document, dict) else enumerate(document):
            yield from leaves(value, *path, key)
    elif document is not None:
        yield *path, document
