"""A centre's file out of NEST's tables."""

import gzip
import tomllib

import pytest

from sectord.centre.from_nest import extract_centre
from sectord.centre.nest import read_tables
from sectord.errors import InputError
from tests.traffic.samples import workbook

GROUPS = """3
A;LXXXCTA;THE CENTRE;AUA;2
S;LXXXNORTH;CS
S;LXXXS;ES
A;LXXXNORTH;_;CS;2
S;LXXXN2;ES
S;LXXXN3;ES
A;LXXXLOOP;_;CLUS;1
S;LXXXLOOP;CLUS
"""
CONFIGURATIONS = """LXXXCTA;1A;LXXXCTA
LXXXCTA;C2.1;LXXXNORTH
LXXXCTA;C2.1;LXXXS
LYYYCTA;1A;LYYYALL
"""
CAPACITIES = "Sector;Capacity\nLXXXCTA;30\nLXXXNORTH;40\nLXXXS;42\nLXXXN2;38\nLXXXN3;999\nLYYYALL;soon\n"
EXPECTED = {
    "name": "LXXXCTA",
    "positions": {},
    "rules": {},
    "sectors": {
        "CTA": {"blocks": ["N2", "N3", "S"], "capacity": 30},
        "NORTH": {"blocks": ["N2", "N3"], "capacity": 40},
        "S": {"blocks": ["S"], "capacity": 42},
    },
    "configurations": {"1A": ["CTA"], "C2.1": ["NORTH", "S"]},
}


@pytest.fixture
def extract(tmp_path):
    def extract(groups=GROUPS, configurations=CONFIGURATIONS, capacities=CAPACITIES, name="lxxxcta"):
        files = {tmp_path / "c": capacities, tmp_path / "a": groups, tmp_path / "b": configurations}
        for path, content in files.items():
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return extract_centre(read_tables(files, None), name)

    return extract


@pytest.mark.parametrize(
    "saved",
    [
        {},
        {"groups": GROUPS.replace("\n", ";;\r\n").encode("utf-16")},
        {"configurations": gzip.compress(f"4\n{CONFIGURATIONS}{CONFIGURATIONS}".replace(";", ",").encode())},
        {"capacities": CAPACITIES.partition("\n")[2].replace("LXXX", "").replace("0\n", "0,0\n")},
        {"capacities": "Summer, 2024\n\nCapacity (per hour),Note,Sector\n30,,lxxxcta\n40,,NORTH\n42,,S\n"},
        {"capacities": workbook(Sheet=[line.split(";") for line in CAPACITIES.splitlines()])},
    ],
    ids=range(6),
)
def test_one_centre_is_written_however_the_tables_are_saved(extract, saved):
    centre = extract(**saved)
    assert (tomllib.loads(centre.as_toml()), centre.left_out) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("sectors", "reasons"),
    [
        (
            "N2 N3 S",
            ["'LXXXN3': its capacity is 999", "'LXXXN2': no configuration", "has the sector 'LXXXN3'"],
        ),
        ("NORTH", ["'X': it misses the block 'LXXXS'"]),
        ("CTA S", ["'X': it has twice the block 'LXXXS'"]),
        ("NORTH SOUTH", ["does not say what 'LXXXSOUTH' is made of", "has the sector 'LXXXSOUTH'"]),
        ("LOOP", ["'LXXXLOOP': it holds no elementary sector", "has the sector 'LXXXLOOP'"]),
    ],
)
def test_what_is_left_out_is_named_with_the_reason(extract, sectors, reasons):
    centre = extract(configurations=CONFIGURATIONS + "".join(f"LXXXCTA;X;LXXX{s}\n" for s in sectors.split()))
    assert tomllib.loads(centre.as_toml()) == EXPECTED
    assert all(reason in said for reason, said in zip(reasons, centre.left_out, strict=True))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"name": "LXXXUTA"}, "has no centre 'LXXXUTA'; it has 'LXXXCTA'$"),
        ({"name": "LYYYCTA"}, r"(?s)no configuration of 'LYYYCTA' can be used.*c, line 7 is 'soon'"),
        ({"groups": GROUPS.replace("S;LXXXN3;ES\n", "")}, "a, line 5 declares 2 members, and has 1"),
        ({"groups": f"{GROUPS}A;LXXXCUT\n"}, "a, line 10: 'A;LXXXCUT' is neither a group nor a member"),
        ({"configurations": f"{CONFIGURATIONS}LXXXCTA;3A\n"}, "b, line 5: 'LXXXCTA;3A' is not a centre,"),
        ({"capacities": f"{CAPACITIES}LXXXCTA;31\nLXXXS;1\n"}, "capacities differ in .*line 2 and .*line 8"),
        ({"capacities": CONFIGURATIONS}, "one more file is needed: a table with the columns Sector and"),
        ({"capacities": "Dear colleague\n"}, "c: neither NEST's .spc or .cfg, nor a table"),
    ],
)
def test_a_refusal_names_the_cause(extract, files, words):
    with pytest.raises(InputError, match=words):
        extract(**files)


def test_barcelona_comes_out_as_it_was_typed(shared, run, tmp_path):
    out = tmp_path / "centre.toml"
    result = run("centre", *(shared / "barcelona/nest").iterdir(), "--name", "LECBCTAE", "--out", out)
    assert ("Blocks: 7, sectors: 17, configurations: 19" in result.stdout, result.stderr) == (True, "")
    ours, typed = (tomllib.loads(path.read_text()) for path in (out, shared / "barcelona/centre.toml"))
    assert ours == typed | {"positions": {}, "rules": {}}
