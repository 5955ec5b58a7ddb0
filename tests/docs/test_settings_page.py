import re

from docs.settings_page import PAGE, render
from sectord.settings.load import load_settings


def test_the_page_is_current():
    assert PAGE.read_text("utf-8") == render(), "run `make docs`"


def test_its_example_loads(tmp_path):
    config = tmp_path / "example.toml"
    config.write_text(re.search(r"```toml\n(.*?)```", render(), re.DOTALL)[1])
    assert load_settings(config).limits.occupancy == 15
