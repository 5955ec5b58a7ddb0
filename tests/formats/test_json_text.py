import json

import pytest

from sectord.errors import TooLargeError
from sectord.formats.json_text import check_nesting, parse_values
from sectord.formats.unpack import Content


def test_nesting_is_limited_and_brackets_in_text_do_not_count():
    text = '\\"' + "[" * 100
    deepest = Content("in", ("[" * 32 + json.dumps(text) + "]" * 32).encode())
    check_nesting(deepest)
    assert json.dumps(next(parse_values(deepest))).encode() == deepest.data
    with pytest.raises(TooLargeError, match="32 levels"):
        check_nesting(Content("in", b'{"a":' + deepest.data + b"}"))
