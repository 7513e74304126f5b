import pytest
from streamlit.testing.v1 import AppTest

from permqp.problem.notation import Sense
from permqp.problem.trace import Progress


def page_while_compiling(progress):
    from permqp.dashboard.running.live import _show_meanwhile

    _show_meanwhile(progress, "F")


@pytest.mark.parametrize(
    ("sense", "low", "high", "expected"),
    [
        (Sense.MINIMUM, 3.0, 5.0, ("No ordering is below", "3")),
        (Sense.MINIMUM, 5.0, 5.0, ("No ordering is below", "5")),
        (Sense.MAXIMUM, 5.0, 8.0, ("No ordering is above", "8")),
        (Sense.MAXIMUM, 5.0, 5.0, ("No ordering is above", "5")),
    ],
)
def test_the_bound_is_on_the_right_side_even_when_it_equals_the_best_value(sense, low, high, expected):
    progress = Progress("compile", 0, 0.0, 5.0, low, upper_bound=high, sense=sense)
    page = AppTest.from_function(page_while_compiling, args=(progress,), default_timeout=90).run()
    assert expected in [(metric.label, metric.value) for metric in page.metric]
