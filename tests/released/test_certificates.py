"""Stored certificates are still proved, and new ones are written as the manual says."""

import itertools
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import permqp
from tests.released.known import PAIR, PAIR_TEXT, SAMPLES, command


def test_certificate_v1(tmp_path):
    path = SAMPLES / "certificate/v1-every-rule.json"
    # The links weigh 2, 5 and 4, and each can have the length 1.
    proved = permqp.verify(path=path)
    assert (proved.x.tolist(), proved.fun) == ([1, 3, 2, 5, 4], 11)
    digest = "1b5d827a6e02bddfc63d91d376ed81af546507f132bc82f2b1ff57fda2b46faf"
    assert digest in command("verify", path, "--time-limit", 60, "--checker", tmp_path / "check.py")
    for checker in (tmp_path / "check.py", Path(permqp.__file__).parent / "certificate/check.py"):
        assert digest in subprocess.check_output([sys.executable, "-I", "-S", checker, path], text=True)
    (false := tmp_path / "false.json").write_text(path.read_text().replace('"fun": "11"', '"fun": "10"'))
    command("verify", false, code=1)
    command("verify", SAMPLES / "saved-json/v1-labels.json", code=2)


def test_packed_certificate_v1():
    path = SAMPLES / "certificate/v1-packed-fit.json.gz"
    A = np.array([[1, 0.5, 0, 2], [0, 1, 3, 1]])
    gamma = [0, 1, 1, 2.5]
    largest = max(np.sum((A @ x - [4, 2.5]) ** 2) for x in itertools.permutations(gamma) if x[2] != 2.5)
    problem = permqp.models.least_squares(A, [4, 2.5], gamma, maximize=True, forbidden={2: [2.5]})
    assert permqp.verify(path, problem=problem, time_limit=60).fun == largest


def test_writing_a_certificate(tmp_path):
    path = tmp_path / "proof.json"
    reports = []
    proved = permqp.certify(problem=PAIR, result=permqp.solve(PAIR), path=path, time_limit=60, callback=reports.append)
    assert isinstance(proved, permqp.Certified)
    assert (proved.x.tolist(), proved.fun.numerator, proved.fun.denominator) == ([7, 5], 249, 1)
    assert (proved.adopted, proved.notes, proved.warnings, reports[0].share) == (False, (), (), 0)
    assert "F = 249" in proved.statement
    assert set(json.loads(path.read_text())) == {"format", "version", "problem", "x", "fun", "proof"}
    with pytest.raises(permqp.NotCertified):
        permqp.certify(PAIR, permqp.solve(PAIR), path, time_limit=0)
    assert issubclass(permqp.NotCertified, permqp.InputError)

    flags = ["--maximize", "--fix", "1=5", "--forbid", "2=5"]
    printed = json.loads(command("solve", "-", "--json", "--certificate", path, *flags, stdin=PAIR_TEXT))
    assert printed["certificate"].items() >= {"x": [5, 7], "fun": "269", "adopted": False, "notes": []}.items()
    command("verify", path, "--problem", "-", *flags, stdin=PAIR_TEXT)
