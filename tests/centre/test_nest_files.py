"""NEST's outlines and opening schemes beside a centre's file."""

import json
import shutil
import warnings
from pathlib import Path

import pytest

import sectord
from sectord.airspace.faults import count_pieces
from sectord.errors import InputError, InputWarning
from tests.traffic.samples import load

CASES = Path(__file__).parents[1] / "cases"
CENTRE = CASES / "cos-saved-by-spreadsheet"
BLOCKS = CENTRE / "blocks.geojson"


def read_with(outlines, catalogue=None, **chosen):
    settings = sectord.Settings(input=chosen, graph={"blocks": outlines, "catalogue": catalogue})
    return sectord.read_airspace(outlines, settings)


@pytest.fixture
def outlines(tmp_path):
    """Writes sectors beside the outlines of a northern and a southern one."""
    shutil.copy(CASES / "nest-block-in-pieces/sectors.gar", tmp_path)

    def write(text):
        (tmp_path / "sectors.gsl").write_text(text)
        return tmp_path / "sectors.gsl"

    return write


def sector(name, outline, volumes=1):
    return f"S;{name};_;{volumes};_;ES\nA;{outline};+;245;460\n"


def test_a_centres_file_picks_its_own_blocks(outlines):
    others = "".join(sector(f"LYYY{name}", "003XX") for name in ("N", *range(200)))
    path = outlines(others + sector("LXXXN", "001XX") + sector("LXXXS", "002XX"))
    assert read_with(path, CENTRE / "centre.toml").blocks.names == ("LXXXN", "LXXXS")
    with pytest.raises(InputError, match="no sector for the centre's blocks 'S'"):
        read_with(outlines(others + sector("LXXXN", "001XX")), CENTRE / "centre.toml")


def test_what_a_gsl_declares_is_checked(outlines):
    with pytest.raises(InputError, match=r"gsl, line 2: sector 'N' declares 2 volumes, and has 1"):
        read_with(outlines("2\n" + sector("N", "001XX", 2) + sector("S", "002XX")))
    with pytest.warns(InputWarning, match="declares 2 sectors and has 1"):
        read_with(outlines("2\n" + sector("N", "001XX")))


@pytest.mark.slow
@pytest.mark.parametrize(("prefix", "blocks"), [("EGTT", 69), ("EHAA", 9), ("LSAG", 11)])
def test_london_amsterdam_and_geneva_load_as_blocks(shared, prefix, blocks):
    with pytest.warns(InputWarning, match="is taken as part of"):
        airspace = read_with(shared / "nest/sectors_2307.gsl.gz", airspace_name=prefix)
    assert [count_pieces(volumes) for volumes in airspace.blocks.named().values()] == [1] * blocks


@pytest.mark.parametrize("name", ['C"1"', '"C1"', '"', "'C1", "=C,1,2,3,4,5,6"])
def test_a_scheme_reads_back_whatever_its_names(tmp_path, name):
    text = (CENTRE / "centre.toml").read_text().replace("1A =", f"{json.dumps(name)} =")
    (tmp_path / "centre.toml").write_text(text)
    airspace = read_with(BLOCKS, tmp_path / "centre.toml")
    sectord.plan(CENTRE / "entries.csv", airspace).save(tmp_path / "plan.cos")
    result = sectord.evaluate(CENTRE / "entries.csv", airspace, tmp_path / "plan.cos")
    assert [each.name for each in result.schedule] == [name]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Date;Centre;From;To\n", r"NEST's \.cos with lines like .* begins with 'Date;Centre;From;To'"),
        ("15/07/24;LXXXCTA;00:00;23:59;1A;E\n", "line 1: '15/07/24;.* is not like 05/07/2024;"),
        ("7/15/2024,LXXXCTA,0:00,23:59,1A,E\n", "line 1: '7/15/2024' is no day, month and year"),
    ],
)
def test_what_is_no_scheme_is_told_the_form(tmp_path, text, words):
    (tmp_path / "opened.cos").write_text(text)
    with pytest.raises(InputError, match=words):
        sectord.evaluate(
            CENTRE / "entries.csv", read_with(BLOCKS, CENTRE / "centre.toml"), tmp_path / "opened.cos"
        )


def test_an_unknown_airspace_is_told_the_formats():
    with pytest.raises(InputError, match=r"entries\.csv: GeoJSON, or NEST's \.are.* begins with 'flight_id,"):
        sectord.read_airspace(CENTRE / "entries.csv")


@pytest.mark.parametrize("name", ["design.are", "plan.GSL", "plan.cos.gz", "plan.xlsx"])
def test_a_plan_is_not_written_under_the_name_of_another_format(run, tmp_path, name):
    result = run("plan", CENTRE / "entries.csv", "--airspace", BLOCKS, "--out", tmp_path / name)
    assert (result.exit_code, "cannot be written as ." in result.stderr, [*tmp_path.iterdir()]) == (
        2,
        True,
        [],
    )


@pytest.mark.parametrize("names", [("C1", "C1.1"), ("C 1", "C2")])
def test_a_name_that_needs_quotes_is_told_so(tmp_path, names):
    text = (CENTRE / "centre.toml").read_text().replace("1A", names[0]).replace("2A", names[1])
    (tmp_path / "centre.toml").write_text(text)
    with pytest.raises(InputError, match="needs quotes"):
        read_with(BLOCKS, tmp_path / "centre.toml")


@pytest.mark.parametrize(("ours", "theirs"), [("LXXXN", "LYYYS"), ("N", "LYYYS"), ("N", "LYYYN")])
def test_a_neighbours_block_of_the_same_name_is_not_ours(ours, theirs):
    rows = f"flight_id,block,entry,exit\nA,{ours},1721023200,1721023800\nB,{theirs},1721023200,1721023800\n"
    with warnings.catch_warnings(record=True, action="always") as said:
        result = sectord.evaluate(
            load(rows).traffic, read_with(BLOCKS, CENTRE / "centre.toml"), CENTRE / "dots.cos"
        )
    assert (result.total["visits"], f"{theirs!r} are left out" in str(said[0].message)) == (1, True)
