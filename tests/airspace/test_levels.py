import json

import pytest

from sectord.airspace.levels import read_levels
from sectord.errors import InputError


def openaip(value, unit, datum):
    return {"value": value, "unit": unit, "referenceDatum": datum}


@pytest.mark.parametrize(
    ("properties", "levels"),
    [
        ({"lower": 245, "upper": 660.0}, (245, 660)),
        ({"lower": "FL245", "upper": "fl 660"}, (245, 660)),
        ({"floor": "GND", "ceiling": "UNL"}, (0, 999)),
        ({"minfl": "095", "maxfl": "245.5"}, (95, 245.5)),
        ({"lowerlimit": "9500 ft AMSL", "upperlimit": "7620m"}, (95, 250)),
        ({"lowerft": 500, "upperft": 24500}, (5, 245)),
        ({"lowerval": 18000, "loweruom": "FT", "upperval": 600, "upperuom": "FL"}, (180, 600)),
        ({"lower": {"value": 500, "unit": "ft"}, "upper": {"value": 245, "unit": "FL"}}, (5, 245)),
        ({"lowerlimit": openaip(0, 1, 0), "upperlimit": openaip(3048, 0, 1)}, (0, 100)),
        (
            {"lowerlimit": json.dumps(openaip(4500, 1, 1)), "upperlimit": json.dumps(openaip(195, 6, 2))},
            (45, 195),
        ),
        (
            {"lowerlimitvalue": 1524, "lowerlimitunit": 0, "upperlimitvalue": 95, "upperlimitunit": 6},
            (50, 95),
        ),
        ({"lowerval": None, "lowercode": "SFC", "upperval": "-9998", "uppercode": "UNLTD"}, (0, 999)),
        ({"max": 245}, (0, 245)),
        ({"min": 245}, (245, 999)),
    ],
)
def test_levels_are_read_as_charts_and_files_spell_them(properties, levels):
    assert read_levels(properties, "FL") == levels


def test_the_setting_is_for_bare_numbers_only():
    assert read_levels({"lower": 24500, "upper": "FL660"}, "ft") == (245, 660)


@pytest.mark.parametrize(
    ("properties", "cause"),
    [
        ({"upper": 660}, 'no property "lower"'),
        ({"lower": 24500, "upper": 66000}, r"lower is 24500, which is no flight level.*input\.level_unit"),
        ({"lower": "1500 ft AGL", "upper": 660}, "not a level"),
        ({"lower": "24,500", "upper": 660}, "not a level"),
        ({"lower": True, "upper": 660}, "not a level"),
        ({"lower": float("nan"), "upper": 660}, "no flight level"),
        ({"lower": {"value": 500, "unit": 4}, "upper": 660}, "none of FL, ft and m"),
        ({"lower": openaip(1000, 1, 0), "upper": 660}, "lower is 1000 above the ground"),
        ({"lowerval": "500", "loweruom": "FT", "lowercode": "SFC", "upper": 660}, "above the ground"),
        ({"lower": 0, "upperval": -9998.0}, "the FAA's mark for no number"),
        ({"lower": 660, "upper": 245}, "not below its ceiling"),
    ],
)
def test_what_is_no_level_is_refused(properties, cause):
    with pytest.raises(InputError, match=cause):
        read_levels(properties, "FL")
