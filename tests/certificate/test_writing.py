import gzip
import json
import math
import threading
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import permqp
from permqp import InputError, NotCertified, Problem, certify, solve, verify
from permqp.certificate import check
from permqp.certificate.prover import search, symmetries
from permqp.formats.seriation.similarity import read_similarities
from permqp.models import assignment, least_squares
from permqp.models.families import dartboard, fair_teams, family, two_sum
from tests.awkward import awkward_problem, problem_with_twins
from tests.certificate import truth
from tests.support import DATA, SEEDS, needs_data, problem_of, random_problem, reference, with_requests

HARD = family("inside", 70, 0)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.json"


def written(problem, path, result=None):
    """What was proved, once the file has passed the checker as a certificate of this problem; and its fields."""
    proved = certify(problem, result or solve(problem), path, time_limit=None)
    checked = verify(path, problem)
    assert checked == proved
    assert np.array_equal(checked.x, proved.x)
    return proved, json.loads(path.read_text())


def a_fit(random):
    n = random.integers(2, 7)
    A = random.normal(size=(random.integers(1, 9), n)).round(random.choice([0, 2, 17]))
    gamma = random.integers(-3, 9, n) / random.choice([1, 10, 3])
    return least_squares(A, A @ random.permutation(gamma) + random.choice([0, 1e-9, 1]), gamma)


@pytest.mark.seeded
@pytest.mark.parametrize("make", [awkward_problem, problem_with_twins, a_fit])
def test_awkward_problems_from_a_poor_start_against_brute_force(make, path, monkeypatch):
    monkeypatch.setattr("permqp.certificate.writing._FEW_ORDERINGS", 0)
    rules = set()
    for seed in range(SEEDS // 6):
        random = np.random.default_rng(seed)
        problem = make(random)
        if seed % 2:
            problem = with_requests(problem, random)
        if problem.n > 7:
            continue
        _, certificate = written(problem, path, solve(problem, time_limit=0))
        assert truth.is_true(certificate), seed
        rules |= {step.split()[0] for step in certificate["proof"]}
    assert {"place", "prices"} <= rules


@pytest.mark.parametrize("case", reference("optima"))
def test_reference_optima(case, path):
    proved, _ = written(problem_of(case), path)
    assert float(proved.fun) == pytest.approx(case["optimum"], rel=1e-9, abs=1e-9)


def test_the_dartboard_of_20_by_its_symmetries(path):
    """2642 is from OEIS A064842."""
    proved, certificate = written(replace(dartboard(20), maximize=True), path)
    assert proved.fun == 2642
    assert "larger F" in proved.statement
    assert any(step.startswith("permute") for step in certificate["proof"])


@pytest.mark.long
def test_twins_and_the_mirror_shorten_a_proof(path, monkeypatch):
    problems = [fair_teams(np.array([1.0, 2, 4, 7, 12, 20, 31, 33, 50]), teams=3), family("two-sum", 12, 0)]
    short = [len(written(problem, path)[1]["proof"]) for problem in problems]
    monkeypatch.setattr(search, "symmetries_of", lambda *_: [])
    for problem, steps in zip(problems, short, strict=True):
        assert len(written(problem, path)[1]["proof"]) > 1.3 * steps


@needs_data
def test_townships(path):
    similarity = read_similarities((DATA / "data/seriation/townships.csv").read_bytes()).S
    assert written(two_sum(similarity), path)[0].fun == 1404


def test_the_data_are_the_decimals_that_were_typed(path):
    proved, certificate = written(Problem([[0.1, 0], [0, 0.2]], [0, -0.3], [0.7, 3], c=1e-300, labels="aβ"), path)
    assert proved.fun == Fraction("0.9") + Fraction("0.098") - Fraction("0.21") + Fraction("1e-300")
    assert certificate["problem"]["N"] == [["0.1", "0"], ["0", "0.2"]]
    assert certificate["problem"]["labels"] == ["a", "β"]
    assert (proved.x.tolist(), proved.adopted, proved.notes) == ([3, 0.7], False, ())
    assert "may have been rounded" in str(written(Problem([[1 / 3]], [0], [1]), path)[0])


@pytest.mark.long
@pytest.mark.parametrize(("of_N", "of_gamma"), [(1e-300, 1e-300), (1e-300, 1e140), (1e280, 1e-200), (1e100, 1e90)])
def test_the_ends_of_the_range_of_floats(of_N, of_gamma, path):
    plain = random_problem(7, 0)
    problem = Problem(plain.N * of_N, np.zeros(7), plain.gamma * of_gamma, c=5e-324)
    _, certificate = written(problem, path)
    assert truth.is_true(certificate)


def test_a_run_that_ends_in_the_precision_limit_is_settled(path):
    """‖X‖² is the same everywhere, so the largest value goes where B is least."""
    B = np.random.default_rng(0).random(15)
    problem = Problem(1e32 * np.eye(15), B, np.arange(15))
    result = solve(problem)
    assert result.status == "precision_limit"
    assert written(problem, path, result)[0].x.tolist() == (-B).argsort().argsort().tolist()


def test_near_ties_of_a_nearly_exact_fit_are_settled(path):
    A = np.diag(np.arange(1.0, 13))
    gamma = np.append(1 + 1e-10 * np.arange(9), [2, 3, 4])
    planted = gamma[np.random.default_rng(0).permutation(12)]
    problem = least_squares(A, A @ planted + 1e-12, gamma)
    result = solve(problem, time_limit=None)
    assert result.status == "precision_limit"
    assert written(problem, path, result)[0].x.tolist() == planted.tolist()


def test_a_better_ordering_is_adopted_and_that_is_said(path):
    """As floats, 0.1 + 0.2 is above 0.3, and by more than it is in decimals."""
    problem = Problem(np.zeros((2, 2)), [0.1 + 0.2, 0.3], [1, 0])
    given = solve(problem, time_limit=0)
    assert given.x.tolist() == [1, 0]
    proved, _ = written(problem, path, given)
    assert (proved.x.tolist(), proved.fun, proved.adopted) == ([0, 1], Fraction("0.3"), True)
    assert "better than the result's by 4e-17" in str(proved)


def test_a_name_that_ends_in_gz_is_compressed(path):
    problem = family("inside", 12, 0)
    proved, certificate = written(problem, path)
    packed = path.with_suffix(".json.gz")
    certify(problem, solve(problem), packed)
    assert json.loads(gzip.decompress(packed.read_bytes())) == certificate
    assert verify(packed) == proved


def test_progress_rises_to_near_the_whole(path, monkeypatch):
    monkeypatch.setattr("permqp.certificate.prover.search.REPORT_SECONDS", 0)
    problem = family("inside", 16, 0)
    reports = []
    certify(problem, solve(problem), path, callback=reports.append)
    shares = [report.share for report in reports]
    assert shares[0] == 0
    assert shares[-1] > 0.5
    assert np.diff(shares).min() > -1e-9
    assert (reports[-1].phase, reports[-1].work) == ("certify", len(json.loads(path.read_text())["proof"]))


def interrupt(progress):
    if progress.work > 2:
        raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"time_limit": 0.2}, NotCertified, "time limit of 0.2 s"),
        ({"time_limit": 0}, NotCertified, "time limit"),
        ({"callback": lambda progress: progress.work > 2}, NotCertified, "stopped"),
        ({"callback": interrupt}, KeyboardInterrupt, None),
    ],
)
def test_a_proof_that_is_not_finished_leaves_the_old_file(options, error, words, path):
    path.write_text("earlier")
    with pytest.raises(error, match=words):
        certify(HARD, solve(HARD, time_limit=0), path, **options)
    assert list(path.parent.iterdir()) == [path]
    assert path.read_text() == "earlier"


def test_a_tall_fit_can_be_stopped_while_it_is_multiplied_out(path):
    random = np.random.default_rng(0)
    problem = least_squares(random.normal(size=(1000, 50)), np.zeros(1000), np.arange(50))
    reports = []
    with pytest.raises(NotCertified, match="stopped"):
        certify(problem, solve(problem, time_limit=0), path, callback=lambda p: reports.append(p) or len(reports) > 1)
    assert reports[-1].work == 0
    for thread in threading.enumerate():
        if thread.name == "permqp-set-up":
            thread.join()


def test_the_search_for_symmetries_keeps_to_the_checkpoints(path, monkeypatch):
    """In a large ring, it takes far longer than a step does."""
    monkeypatch.setattr("permqp.certificate.prover.search.REPORT_SECONDS", 0)
    reports = []
    seen = []
    rearrangement = symmetries._rearrangement

    def counted(*arguments):
        seen.append(len(reports))
        return rearrangement(*arguments)

    monkeypatch.setattr(symmetries, "_rearrangement", counted)
    problem = replace(dartboard(14), maximize=True)
    certify(problem, solve(problem), path, callback=reports.append)
    assert len(seen) > 20
    assert max(map(seen.count, seen)) <= 2  # the second is the one try of the mirror


def test_a_full_disk_leaves_nothing(path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    problem = random_problem(3, 0)
    with pytest.raises(InputError, match="No space left"):
        certify(problem, solve(problem), path)
    assert list(path.parent.iterdir()) == []


@pytest.mark.parametrize(("limit", "measure"), [("MOST_ITEMS", b",[{"), ("MOST_BYTES", None)])
def test_the_writer_never_passes_a_limit_of_the_checker(limit, measure, path, monkeypatch):
    problem = family("inside", 14, 0)
    written(problem, path)
    content = path.read_bytes()
    path.unlink()
    monkeypatch.setattr(check, limit, (sum(map(content.count, measure)) if measure else len(content)) - 1)
    with pytest.raises(InputError, match=r"limits|covers"):
        certify(problem, solve(problem), path)
    assert not path.exists()


def test_what_is_not_covered_is_refused_at_once(path):
    for problem, cause in [
        (assignment(np.ones((9, 9)), np.tri(9)), f"100,000 of them. This problem has {math.factorial(9):,}"),
        (Problem(np.eye(201), np.zeros(201), np.arange(201)), "up to 200 numbers in γ"),
    ]:
        with pytest.raises(InputError, match=cause):
            certify(problem, solve(problem, time_limit=0), path)


def test_bad_arguments_are_named(path):
    problem = random_problem(3, 0)
    result = solve(problem)
    barred = replace(problem, forbidden={0: [result.x[0]]})
    good = {"problem": problem, "result": result, "path": path}
    for changed, argument in [
        ({"problem": "problem.csv"}, "problem"),
        ({"result": None}, "result"),
        ({"problem": random_problem(4, 0)}, "result"),
        ({"problem": replace(problem, gamma=[1, 2, 4])}, "result"),
        ({"problem": barred}, "result"),
        ({"path": 3}, "path"),
        ({"path": path.parent}, "path"),
        ({"path": path / "below"}, "path"),
        ({"path": "a\0b"}, "path"),
        ({"time_limit": -1}, "time_limit"),
        ({"callback": 1}, "callback"),
    ]:
        with pytest.raises(InputError) as raised:
            certify(**good | changed)
        assert raised.value.argument == argument
    assert not path.exists()


def test_warnings_are_repeated_and_stay_text(path):
    problem = Problem([[1]], [0], [2], warnings="<b>row 3</b> was left out")
    proved, _ = written(problem, path)
    assert "Warning: <b>row 3</b>" in str(proved)
    assert "&lt;b&gt;row 3" in permqp.verify(path, problem)._repr_html_()


def test_an_error_of_the_callback_is_never_taken_for_a_fault_of_the_prices(path, monkeypatch):
    """If it were, pairs might be struck out by a step that is not in the file."""
    monkeypatch.setattr("permqp.certificate.prover.search.REPORT_SECONDS", 0)
    problem = family("inside", 9, 0)
    result = solve(problem)
    certify(problem, result, path)  # so that no report below waits for the kernel
    for failing in range(1, 12):
        calls = iter(range(failing, -1000, -1))

        def callback(_, calls=calls):
            if next(calls) == 0:
                raise ValueError("the caller's own")

        with pytest.raises(ValueError, match="the caller's own"):
            certify(problem, result, path, callback=callback)
