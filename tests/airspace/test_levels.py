import pytest

from sectord.airspace.levels import read_levels
from sectord.errors import InputError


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
        ({"lower": {"value": 500, "unit": 1}, "upper": 660}, "none of FL, ft and m"),
        ({"lower": 660, "upper": 245}, "not below its ceiling"),
    ],
)
def test_what_is_no_level_is_refused(properties, cause):
    with pytest.raises(InputError, match=cause):
        read_levels(properties, "FL")
