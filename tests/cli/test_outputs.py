from sectord.cli.outputs import print_rows
from sectord_sim.wording import POLICIES


def test_a_wide_table_fits_80_columns_without_breaking_a_word(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    titles = [
        "Policy",
        "Sector-hours",
        "Overloaded",
        "Peak load",
        "Handovers",
        "Violations",
        "Revisions",
        "Mean wait",
    ]
    print_rows(titles, [[name, *["100 of 120"] * 7] for name in POLICIES.values()])
    printed = capsys.readouterr().out
    assert max(map(len, printed.splitlines())) <= 80
    assert [words for words in (*titles, *POLICIES.values()) if words not in printed] == []
    assert printed.count("100 of 120") == 7 * len(POLICIES)
