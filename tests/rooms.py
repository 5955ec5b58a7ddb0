"""A daemon with a centre's file and the real planner, behind its API."""

from itertools import groupby

from fastapi.testclient import TestClient

from benchmarks.trials.rig import query_of
from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.traffic.write import entry_list_to_csv
from sectord.web.app import create_app
from sectord.windows import MINUTE
from tests.builders import NOON
from tests.centres import hours
from tests.schemes import minutes

SERVICE = {"horizon_hours": 2, "freeze_minutes": 10, "lease_seconds": 600, "inbox_settle_seconds": 0}


class Room:
    """A daemon whose clock the test turns, in minutes after noon."""

    def __init__(self, database, files, **tables):
        self.centre = Centre(database, files.airspace(), files.settings(service=SERVICE, **tables))
        self.now = NOON
        self.http = TestClient(create_app(self.centre, lambda: self.now, roll), "http://localhost")

    def post(self, rows, **query):
        return self.send(entry_list_to_csv(rows), **query_of(hours(0, 3)), **query)

    def send(self, text, **query):
        return self.http.post("/api/v1/forecasts", params=query, content=text)

    def order(self, kind, first, last, **rest):
        return self.http.post("/api/v1/orders", json={"kind": kind, **query_of(minutes(first, last)), **rest})

    def cycle(self, *moments):
        for moment in moments:
            self.now = NOON + moment * MINUTE
            run_cycle(self.centre, self.now, roll, lambda: self.now)

    def runs(self):
        """The minute at which each configuration opens, and its name."""
        runs = groupby(self.centre.plans(hours(0, 3)), lambda plan: plan.configuration.name)
        return [((next(own).window.start - NOON) / MINUTE, name) for name, own in runs]

    def get(self, route):
        return self.http.get(f"/api/v1/{route}")

    def alarms(self, kind):
        return [alarm["message"] for alarm in self.get("status").json()["alarms"] if alarm["kind"] == kind]

    def withdraw(self, what, receipt):
        return self.http.delete(f"/api/v1/{what}/{receipt.json()['id']}")
