from pathlib import Path

import pytest

from tests.releases.offered import offered

pytestmark = pytest.mark.slow
RECORDS = sorted(Path(__file__).parent.glob("*.txt"))


def test_all_that_a_release_offered_is_still_there(tmp_path):
    released = {line for record in RECORDS for line in record.read_text().splitlines()}
    kinds = {line.split()[0] for line in released}
    assert kinds == {"command", "flag", "route", "setting", "metric", "key", "python"}
    assert sorted(released - offered(tmp_path)) == []
