"""A real nginx in front of a real daemon."""

import re
import ssl
from contextlib import contextmanager

import httpx
import pytest

from benchmarks.trials.scenes import MORNING, small_traffic, start_small
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, Window
from tests.deploy.files import DEPLOY
from tests.programs import free_port, make_certificate, serving

SHIPPED = (DEPLOY / "nginx.conf").read_text()
BARE = re.sub(r"(?m)^ *(client_|proxy_(?!pass)).*\n", "", SHIPPED)
FORECAST = traffic_to_csv(small_traffic(Window(MORNING, MORNING + HOUR)))


@contextmanager
def proxy(server, daemon, folder):
    """A client that has come to it under the centre's name."""
    (certificate, _), port = make_certificate(folder), free_port()
    server = server.replace("443", f"127.0.0.1:{port}").replace("/etc/sectord/tls", str(folder))
    temporary = "".join(
        f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}\n"
        f"http {{ access_log off; {temporary}\n{server.replace('http://127.0.0.1:8080', daemon.url)} }}"
    )
    options = {
        "verify": ssl.create_default_context(cafile=certificate),
        "headers": {"Host": "sectord.example"},
    }
    with (
        serving(port, "nginx", "-e", "stderr", "-c", folder / "nginx.conf"),
        httpx.Client(
            base_url=f"https://127.0.0.1:{port}/api/v1", timeout=120, trust_env=False, **options
        ) as client,
    ):
        yield client


@pytest.mark.parametrize("server", [BARE, SHIPPED], ids=["bare", "shipped"])
@pytest.mark.slow
def test_without_a_token_nobody_reads_or_writes_by_way_of_a_proxy(tmp_path, sqlite, server):
    order = {"kind": "positions", "from": "22:00", "to": "06:00", "count": 1}
    with start_small(tmp_path, sqlite) as daemon, proxy(server, daemon, tmp_path) as client:
        refusal = client.post("orders", json=order)
        assert (refusal.status_code, "token" in refusal.json()["detail"]) == (403, True)
        assert daemon.get("orders") == []
        assert client.get("schedule", headers={"Host": "localhost"}).status_code == 403


def test_the_shipped_proxy_needs_the_token_and_passes_a_large_forecast(tmp_path, sqlite):
    large = FORECAST + "\n" * 3_000_000
    with start_small(tmp_path, sqlite, token="s3cret") as daemon, proxy(SHIPPED, daemon, tmp_path) as client:
        assert client.delete("forecasts/1").status_code == 401
        assert (
            client.post("forecasts", content=large, headers={"Authorization": "Bearer s3cret"}).status_code
            == 201
        )
        assert client.get("traffic").text.count("\n") == FORECAST.count("\n")
