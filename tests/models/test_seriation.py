import itertools
import json

import numpy as np
import pytest

from permqp.formats.seriation.similarity import read_similarities
from permqp.models.seriation import seriate, seriate_on
from tests.support import DATA, needs_data
from tests.terminal import run_command


def test_against_brute_force():
    S = np.random.default_rng(0).normal(size=(6, 6))
    S += S.T

    def cost(order):
        return sum(S[order[i], order[j]] * (i - j) ** 2 for i, j in itertools.combinations(range(6), 2))

    found = seriate(S, time_limit=60)
    assert [found.result.fun, found.given] == pytest.approx([cost(found.order), cost(range(6))])
    assert found.result.fun == pytest.approx(min(map(cost, itertools.permutations(range(6)))))


def test_a_search_that_goes_on_keeps_its_order_and_its_bound():
    S = np.random.default_rng(0).random((60, 60))
    S += S.T
    first = seriate(S, time_limit=120, callback=lambda progress: progress.work > 0)
    again = seriate_on(S, first, time_limit=0, callback=lambda _: False)
    assert first.result.status == "stopped"
    assert list(again.order) == list(first.order)
    assert again.result.bound >= first.result.bound


@needs_data
@pytest.mark.parametrize(
    ("name", "stored", "spectral", "best"),
    [("munsingen", 38520, 38903, 26944), ("townships", 6703, 1407, 1404), ("psych24", 8265.995, 6158.221, 6051.094)],
)
def test_public_tables(name, stored, spectral, best):
    data = read_similarities((DATA / f"data/seriation/{name}.csv").read_bytes())
    found = seriate(data.S, time_limit=120, callback=lambda progress: progress.fun <= best + 5e-4)
    assert [found.given, found.spectral] == pytest.approx([stored, spectral], abs=1e-3)
    assert found.result.fun <= best + 5e-4


@needs_data
def test_the_supreme_court_is_proved():
    path = str(DATA / "data/seriation/supremecourt.csv")
    fields = json.loads(run_command("seriate", path, "--json", "--kind", "dissimilarity").stdout)
    assert (fields["status"], fields["lower_bound"], fields["warnings"]) == ("optimal", fields["two_sum"], [])
    assert 2 * fields["two_sum"] == pytest.approx(810.835, abs=1e-3)  # published over ordered pairs
    assert len(set(fields["order"])) == 9
