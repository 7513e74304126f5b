import pytest

from permqp import InputError
from permqp.teaching.exercises.dealing import Deal
from permqp.teaching.lesson.address import deal_in


@pytest.mark.parametrize("deal", [Deal(4, 999_999, "ties"), Deal(3, 0, version=1)])
def test_an_address_names_its_deal(deal):
    assert deal_in(deal.query) == deal


def test_an_address_with_no_version_has_the_first():
    assert deal_in({"seed": "17"}) == Deal(3, 17, version=1)
    assert deal_in({"n": "4"}) is None


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"v": "3"}, "version “3”, which needs a newer permqp"),
        ({"n": "5"}, "n is “5”; it must be from 3 to 4"),
        ({"seed": "-1"}, "seed is “-1”; it must be from 0 to 1.0×10⁴³"),
        ({"v": "2", "kind": "hard"}, "kind is “hard”; in version 2 it must be plain, inside, ties, repeated or shift"),
        ({"v": "1", "kind": "ties"}, "in version 1 it must be plain"),
    ],
)
def test_a_bad_address_is_refused(query, message):
    with pytest.raises(InputError, match=message):
        deal_in({"seed": "1"} | query)
