"""What can be checked of the image and the Compose file without a Docker engine."""

import json
import re
import sys
import tomllib

from tests.deploy.files import DEPLOY, ROOT, read_yaml
from tests.programs import check

SERVICES = read_yaml("compose.yaml")["services"]
DOCKERFILE = (DEPLOY / "Dockerfile").read_text()


def mounts_of(service):
    """Each of our files or folders that a service mounts, by where it appears in the container."""
    volumes = (volume.split(":") for volume in SERVICES[service]["volumes"] if str(volume).startswith("./"))
    return {target: DEPLOY / source for source, target, _ in volumes}


def test_the_compose_file_fits_its_schema():
    schema = ("--builtin-schema", "vendor.compose-spec")
    assert "ok" in check(sys.executable, "-m", "check_jsonschema", *schema, DEPLOY / "compose.yaml")


def test_no_secret_has_a_default():
    settings = [
        setting for service in SERVICES.values() for setting in service.get("environment", {}).items()
    ]
    secrets = [value for name, value in settings if re.search("PASSWORD|TOKEN", name)]
    assert len(secrets) == 4
    assert all(re.fullmatch(r"\$\{\w+:\?[^}]+\}", secret) for secret in secrets)


def test_ports_are_published_on_loopback_only():
    hosts = {port.split(":")[0] for service in SERVICES.values() for port in service.get("ports", ())}
    assert hosts == {"127.0.0.1"}


def test_prometheus_and_grafana_find_their_files():
    prometheus, grafana = mounts_of("prometheus"), mounts_of("grafana")
    assert all(path.exists() for path in (prometheus | grafana).values())
    assert read_yaml(prometheus["/etc/prometheus/targets.yml"]) == [{"targets": ["sectord:8080"]}]
    (provider,) = read_yaml("grafana/provisioning/dashboards/sectord.yml")["providers"]
    assert grafana[provider["options"]["path"]] == DEPLOY / "grafana" / "dashboards"


def test_the_image_is_built_from_all_that_the_wheel_needs():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = {"pyproject.toml", "README.md", *(package.split("/")[0] for package in wheel["packages"])}
    copied = {name for names in re.findall(r"^COPY (\w.*) \S+$", DOCKERFILE, re.M) for name in names.split()}
    let_in = set(re.findall(r"^!(.*)$", (DEPLOY / "Dockerfile.dockerignore").read_text(), re.M))
    assert needed == copied == let_in


def test_the_image_runs_a_command_that_exists(run):
    (command,) = re.findall(r"^CMD (.*)$", DOCKERFILE, re.M)
    assert run(*json.loads(command), "--help").exit_code == 0
