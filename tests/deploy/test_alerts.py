from pathlib import Path

import pytest
import yaml

from tests.deploy.files import DEPLOY, ROOT, alert_rules
from tests.programs import check

CASES = Path(__file__).with_name("alert_cases.yml")


def test_promtool_accepts_the_configuration():
    printed = check("promtool", "check", "config", "--lint-fatal", DEPLOY / "prometheus" / "prometheus.yml")
    assert f"{len(alert_rules())} rules found" in printed
    assert "WARNING" not in printed


def test_the_alerts_do_as_their_cases_say():
    assert "SUCCESS" in check("promtool", "test", "rules", CASES)


@pytest.mark.parametrize("rule", alert_rules(), ids=lambda rule: rule["alert"])
def test_each_alert_is_shown_firing_and_silent_and_has_its_advice(rule):
    name = rule["alert"]
    cases = [case for test in yaml.safe_load(CASES.read_text())["tests"] for case in test["alert_rule_test"]]
    assert {bool(case["exp_alerts"]) for case in cases if case["alertname"] == name} == {True, False}
    assert rule["annotations"]["runbook"] == f"docs/monitoring.md#{name.lower()}"
    assert f"\n### {name}\n" in (ROOT / "docs" / "monitoring.md").read_text()
