import base64
import zlib
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permqp import InputError
from permqp.dashboard.explore.link import Settings, decode_link, encode_link
from permqp.models import generate


@given(st.data())
def test_a_cut_or_changed_link_never_opens_as_another_problem(data):
    token = encode_link(problem := generate(3), Settings())
    at = data.draw(st.integers(0, len(token) - 1))
    changed = token[:at] + data.draw(st.just("") | st.text(max_size=2).map(lambda text: text + token[at + 1 :]))
    with suppress(InputError):
        assert decode_link(changed) == (problem, Settings())


def test_links_have_limits():
    assert encode_link(generate(150), Settings()) is None
    bomb = "1." + base64.urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode()
    wild = encode_link(generate(3), Settings(time_limit=1e9))
    for token, cause in [("1." + "A" * 9000, "longer"), (bomb, "unpacks"), ("3.AAAA", "newer"), (wild, "time_limit")]:
        with pytest.raises(InputError, match=cause):
            decode_link(token)
