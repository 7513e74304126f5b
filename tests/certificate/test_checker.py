"""The checker as a program on its own, and `verify`: what they print, and how they refuse."""

import ast
import gzip
import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from permqp import InputError, NotCertified, Problem, verify
from permqp.certificate import check
from tests.terminal import run_command

# F(7, 5) = 249 and F(5, 7) = 269.
PAIR = Problem([[2, 1], [1, 3]], [1, -1], [5, 7], c=4)
GOOD = {
    "format": "permqp-certificate",
    "version": 1,
    "problem": {"N": [["2", "1"], ["1", "3"]], "B": ["1", "-1"], "gamma": ["5", "7"], "c": "4"},
    "x": ["7", "5"],
    "fun": "249",
    "proof": ["place 0 0", "place 1 1", "place 0 1", "place 1 0"],
}
TEXT = json.dumps(GOOD).encode()


def changed(**fields):
    return json.dumps(GOOD | fields).encode()


def with_data(**parts):
    return changed(problem=GOOD["problem"] | parts)


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "proof.json").write_bytes(TEXT)
    return path


@pytest.fixture
def alone(tmp_path):
    """Runs a copy of the checker with no site packages, with assertions off, and under a cap of 1 GB."""
    copy = shutil.copy(check.__file__, tmp_path / "elsewhere.py")

    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    def run(*arguments):
        command = [sys.executable, "-I", "-S", "-O", copy, *arguments]
        limit = cap if sys.platform == "linux" else None
        return subprocess.run(command, capture_output=True, text=True, preexec_fn=limit)

    return run


def test_it_is_short_and_exact_and_needs_only_the_standard_library():
    source = Path(check.__file__).read_text("ascii")
    tree = ast.parse(source, feature_version=(3, 9))
    nodes = list(ast.walk(tree))
    imported = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    imported |= {node.module.split(".")[0] for node in nodes if isinstance(node, ast.ImportFrom)}
    assert len(source.splitlines()) < 300
    assert imported <= sys.stdlib_module_names
    assert not [node for node in nodes if isinstance(node, ast.Assert) or getattr(node, "id", "") == "float"]
    assert not {path.stem for path in Path(check.__file__).parent.iterdir()} & sys.stdlib_module_names


def test_a_copy_on_its_own_prints_what_permqp_verify_prints(alone, path):
    done = alone(path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == run_command("verify", str(path)).stdout
    for words in ("smaller F", "F = X'NX + X'B + c", "n = 2", "constraints: 0", "digest", "X = [7, 5]", "F = 249"):
        assert words in done.stdout
    assert "python check.py proof.json" in alone("--help").stderr
    assert (alone().returncode, alone("missing.json").returncode) == (2, 2)
    path.write_bytes(changed(x=["5", "7"], fun="269"))
    assert (alone(path).returncode, alone(path).stdout) == (1, "")


def digest(content, path):
    path.write_bytes(content)
    return verify(path).statement.split("digest: ")[1].split()[0]


def test_the_digest_follows_the_problem_and_not_its_spelling(path):
    first = digest(TEXT, path)
    assert digest(with_data(gamma=[7, "10/2"], c="0.4e1", labels=["a", "b"], maximize=False), path) == first
    assert digest(gzip.compress(TEXT), path) == first
    assert digest(with_data(N=[[2, 1], [1, 3]], B=[0, -2], c=16), path) != first
    assert digest(changed(problem=GOOD["problem"] | {"fixed": [[1, 7]]}, proof=GOOD["proof"][2:]), path) != first


NO_CERTIFICATES = {
    "empty": (b"", "not JSON"),
    "another format": (b'{"format": "permqp-problem"}', "does not say that it is one"),
    "a list": (b"[]", "does not say that it is one"),
    "not text": (b"\xff\xfe\xfd", "not JSON"),
    "a later version": (changed(version=2), "version"),
    "an unknown key": (changed(remark="trust me"), "key"),
    "a repeated key": (TEXT.replace(b'"c": "4"', b'"c": "4", "c": "5"'), "repeated"),
    "a misspelt request": (with_data(maximise=True), "key of the problem"),
    "a request in words": (with_data(maximize="false"), "maximize"),
    "two forms": (with_data(A=[[1, 2]], b=[1]), "key of the problem"),
    "a short row": (with_data(N=[[2, 1], [1]]), "N must have rows, each of length 2"),
    "a row too many": (with_data(N=[[2, 1], [1, 3], [0, 0]], B=[1, -1, 0]), "square"),
    "a long B": (with_data(B=[1, -1, 0]), "B must have"),
    "no values": (with_data(gamma=[]), "gamma"),
    "ragged values": (with_data(gamma=[[5], [7, 1]]), "gamma"),
    "too many values": (with_data(gamma=[1] * 201), "gamma"),
    "not a number": (with_data(c=float("nan")), "c has something else"),
    "true for a number": (with_data(c=True), "c has something else"),
    "a zero below": (with_data(c="1/0"), "not a number"),
    "other digits": (with_data(c="٤"), "not a number"),
    "a terminal's code": (with_data(c="\x1b[2J"), r"\x1b"),
    "a vast exponent": (with_data(c="1e999999999"), "not a number"),
    "a long number": (with_data(c="1" * 5000), "not a number"),
    "long denominators": (with_data(B=[f"1/{3**900}", f"1/{7**500}"]), "too many digits"),
    "a value not in gamma": (with_data(fixed=[[1, 6]]), "constraint"),
    "a position from 0": (with_data(forbidden=[[0, 5]]), "constraint"),
    "fixed twice": (with_data(fixed=[[1, 5], [1, 7]]), "fixed twice"),
    "a proof in words": (changed(proof="obvious"), "proof"),
    "more after the gzip": (gzip.compress(TEXT) * 2, "gzip"),
    "a wrong checksum": (gzip.compress(TEXT)[:-8] + bytes(8), "data check"),
}
NOT_PROVED = {
    "a worse ordering": (changed(x=[5, 7], fun=269), "at step 4, it reaches an ordering that is better"),
    "a wrong value": (changed(fun="248.99999999999999999999"), "fun is not F(x)"),
    "no ordering": (changed(x=[5, 5]), "not an ordering"),
    "a barred ordering": (with_data(forbidden=[[1, 7]]), "breaks a constraint"),
    "no steps": (changed(proof=[]), "ends before"),
    "a step too many": (changed(proof=[*GOOD["proof"], "place 0 0"]), "at step 5, the proof was complete"),
    "an unknown rule": (changed(proof=["trust 0 0"]), "at step 1, there is no such rule"),
    "a step that is a list": (changed(proof=[["place", 0, 0]]), "at step 1"),
    "a pair placed twice": (changed(proof=["place 0 0", "place 0 0"]), "not an open pair"),
    "half a position": (changed(proof=["place 0.5 0"]), "not an open pair"),
    "too few prices": (changed(proof=["prices 0 0 6 0"]), "number of prices"),
    "too many prices": (changed(proof=["prices 0 0 6 0 0 0"]), "number of prices"),
}


@pytest.mark.parametrize("name", NO_CERTIFICATES | NOT_PROVED)
def test_each_fault_is_named_in_both_ways(name, path, capsys):
    content, cause = (NO_CERTIFICATES | NOT_PROVED)[name]
    path.write_bytes(content)
    code = 1 if name in NOT_PROVED else 2
    assert check.main([str(path)]) == code
    printed = capsys.readouterr()
    assert (printed.out, cause in printed.err) == ("", True)
    with pytest.raises(InputError) as raised:
        verify(path)
    assert (isinstance(raised.value, NotCertified), str(raised.value)) == (code == 1, printed.err.strip())
    assert run_command("verify", str(path)).exit_code == code


@pytest.mark.parametrize("whole", [TEXT, gzip.compress(TEXT, mtime=0)], ids=["plain", "gzip"])
def test_every_cut_is_refused(whole, path):
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        assert check.main([str(path)]) == 2


def _many_large_numbers():
    rows = [["1e399"] * 200] * 2400
    return changed(problem={"A": rows, "b": ["1e-399"] * len(rows), "gamma": [1] * 200})


HUGE = {
    "deep lists": (lambda: b"[" * 400_000, "nested too deeply"),
    "deep objects": (lambda: b'{"a":' * 400_000, "nested too deeply"),
    "many lists": (lambda: b"[" + b"[]," * 10**7 + b"[]]", "500,000 items"),
    "many bytes": (lambda: b" " * 50_000_001, "50,000,000 bytes"),
    "one long step": (lambda: changed(proof=["prices \U0001f600" + " 11" * 16_000_000]), "not a number"),
    "a long text in a list": (lambda: changed(proof=[[0, "\U0001f600" + "a" * 49_000_000]]), "not text"),
    "a long value": (lambda: TEXT.replace(b'"249"', '"\U0001f600'.encode() + b"\x7f" * 49_000_000 + b'"'), "fun has"),
    "a long x": (lambda: changed(x=["1e399"] * 499_000), "not an ordering"),
    "one long number": (lambda: TEXT.replace(b'"4"', b"4" * 40_000_000), "not a number"),
    "many large numbers": (_many_large_numbers, "too many digits"),
}


@pytest.mark.long
@pytest.mark.parametrize("name", HUGE)
def test_a_huge_file_is_refused_under_a_cap_on_memory(name, alone, path):
    make, cause = HUGE[name]
    content = make()
    forms = [gzip.compress(content, 1)]
    if name.startswith("deep") or name in ("many lists", "many bytes"):
        forms.append(content)
    for form in forms:
        path.write_bytes(form)
        done = alone(path)
        assert done.returncode in (1, 2)
        assert cause in done.stderr
        assert len(done.stderr) < 200


def test_a_small_file_that_unpacks_to_gigabytes_is_refused(alone, path):
    block = gzip.zlib.compressobj(9, wbits=-15)
    megabyte = block.compress(bytes(10**6)) + block.flush(gzip.zlib.Z_FULL_FLUSH)
    path.write_bytes(gzip.compress(b"")[:10] + megabyte * 5000)
    assert "50,000,000 bytes" in alone(path).stderr


def test_the_time_limit(path, monkeypatch, capsys):
    with pytest.raises(NotCertified, match="time ran out"):
        verify(path, time_limit=0)
    monkeypatch.setattr(check, "MOST_SECONDS", 0)
    assert check.main([str(path)]) == 1
    assert "time ran out" in capsys.readouterr().err


def test_the_same_problem_in_other_words_is_confirmed(path):
    same = Problem([[2, 2], [0, 3]], [1, -1], [7, 5], c=4, labels="ab")
    assert "about the given problem" in str(verify(path, same))


def test_a_doubt_about_the_problem_or_its_labels_is_not_confirmed_away(path):
    assert "may not be as it was meant" in str(verify(path, replace(PAIR, warnings="B was not used.")))
    path.write_bytes(with_data(labels=["a", "b"]))
    assert verify(path, replace(PAIR, labels="ab")).warnings == ()
    [warning] = verify(path, replace(PAIR, labels="ba")).warnings
    assert "other labels" in warning


@pytest.mark.parametrize(
    ("other", "difference"),
    [
        ({"N": [[2, 1], [1, 3.0000000000000004]]}, "N, row 2, column 2"),
        ({"N": [[2, 1], [0, 3]]}, "N, row 1, column 2 or across"),
        ({"B": [1, 1]}, "B, entry 2"),
        ({"c": 0}, "differs in c"),
        ({"gamma": [5, 8]}, "other values"),
        ({"maximize": True}, "maximised"),
        ({"forbidden": {0: [5]}}, "other constraints"),
        ({"N": [[1]], "B": [0], "gamma": [5]}, "other values"),
    ],
)
def test_another_problem_is_told_apart(other, difference, path):
    with pytest.raises(NotCertified, match=difference):
        verify(path, replace(PAIR, **other))
