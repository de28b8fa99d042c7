import numpy as np
import pyarrow as pa
import pytest

from lscbm import InputError
from lscbm.reading.values.numbers import parse_numbers


def parse(texts, separator=",", decimal=None):
    return parse_numbers(pa.chunked_array([texts]), decimal, separator, lambda i: f"cell {i}")


@pytest.mark.parametrize(
    ("texts", "separator", "values"),
    [
        (["$1,234.50", "987", " 1e2", "(3.5)", "−2"], ",", [1234.5, 987, 100, -3.5, -2]),
        (["1.234,5", "1.234", "1\u202f234,50 €"], ";", [1234.5, 1234, 1234.5]),
        (["1'234.50", "1,23,456.70"], "\t", [1234.5, 123456.7]),
        (["51.930", "52"], ",", [51.93, 52]),
        (["51,930", "52,000"], ";", [51.93, 52]),
        (["1.5", "", "null", "None", "#N/A N/A", "--", "."], ",", [1.5] + [np.nan] * 6),
    ],
)
def test_spellings(texts, separator, values):
    np.testing.assert_array_equal(parse(texts, separator), values)


@pytest.mark.parametrize(("text", "separator"), [("1,234", ","), ("1,234", ";"), ("1.234", ";")])
def test_a_mark_that_could_be_either_is_asked_for(text, separator):
    with pytest.raises(InputError, match="cell 1.*--decimal"):
        parse(["987", text], separator)
    values = {mark: parse(["987", text], separator, mark)[1] for mark in ".,"}
    assert values.pop(text[1]) == 1.234
    assert list(values.values()) == [1234]


@pytest.mark.parametrize("text", ["about 3", "inf", "1e999", "1,5", "1.2.3", "5%", "1 5"])
def test_other_text_is_an_error_not_a_gap(text):
    with pytest.raises(InputError, match="cell 2.*not a number"):
        parse(["1.5", "2.5", text])
