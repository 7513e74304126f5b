"""What each release promised: its public names, commands and routes, and the formats that users have stored.

Add to this module; never edit or remove what is here. It uses public names only, and reads pages by the words and
values on them, so that no reorganisation gives a reason to touch it.
Expected values are closed forms or brute force.

Released: 65dcb9f.
"""

import itertools
import json
import math
import socket
import subprocess
import sys
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest
from playwright.sync_api import expect

import permqp
from permqp.figures import animation_html, bounds_figure, gap_figure, path_figure

# F(7, 5) = 249 and F(5, 7) = 269.
PAIR = permqp.Problem(N=[[2, 1], [1, 3]], B=[1, -1], gamma=[5, 7], c=4)
PAIR_TEXT = "N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]; c = 4"
RESULT_FIELDS = "x perm fun lower_bound gap status message notes method work elapsed tolerance"

# Each of these was written by the release, byte for byte.
SAVED_JSON_V1 = """{
  "format": "permqp-problem",
  "version": 1,
  "N": [[2.0, 1.0],
        [0.0, 3.0]],
  "B": [1.0, -1.0],
  "gamma": [5.0, 7.0],
  "c": 4.0,
  "labels": ["a", "\\u03b2"]
}
"""
SAVED_VECTORS_V1 = """{
  "format": "permqp-problem",
  "version": 1,
  "N": [[1.0, 0.0],
        [0.0, 2.0]],
  "B": [0.5, 0.0],
  "gamma": [[3.0, 4.0]],
  "c": 0.0
}
"""
SHARE_LINK_V1 = (
    "?p=1.eNo1j1FuwjAQRK9SzfcSBWgUyZ89QC8QRWhDF7CajY1tSiuUu3eNxN943u7s-IGYwjSLwj1wCkm5wCFK0mvcvBDhR1L2YYHbEj"
    "7hhmHXtLRt2pGG1tTe1Ej4MGImbZ4EZ1Zlszqz-qdzhHu3B2aeZM6GwBY-YVwJWUrxyznXIirlEr6syJR4OV5qAU6el9qN7_xnRi"
    "4SbbYnFK9ymL16o7umq3cjXFtVFrGUPeEe0rd9wQbqJqca1L91lqP8a6tZ4Eq6ybr-A3nGUgA"
)
PULSE_ADDRESS_V1 = (
    "pulses?v=1&A=0&B=1&pulses=3+1+2&x0=1&step=2&width=1&A1=0&weight=2&omega=3&forcing=0.5&shape=triangle"
    "&system=Two+inputs"
)
RELOAD_RECORD_V1 = (
    r'{"draft": {"c": "4", "cells": [["2", "1", "1", "5"], ["0", "3", "-1", "7"]], "in_boxes": true, "labels": null, '
    r'"texts": {"B": "1 -1", "N": "[2 1; 0 3]", "gamma": "5, 7"}, "typed": true}, "entries": {"gap": 0.0, '
    r'"maximise": true, "method": "enumerate", "pulse_A": "0", "pulse_A1": "0", "pulse_B": "1", '
    r'"pulse_forcing": "0.5", "pulse_omega": "3", "pulse_pulses": "3 1 2", "pulse_shape": "triangle", '
    r'"pulse_step": "2", "pulse_system": "Two inputs", "pulse_weight": "2", "pulse_width": "1", "pulse_x0": "1", '
    r'"rotor_Acceptable residual_0": "0", "rotor_Acceptable residual_0.5": "0.5", "rotor_Hub angle (\u00b0)_0": "0", '
    r'"rotor_Hub unbalance_0": "3", "rotor_arm_": 2, "rotor_arm_032115685d99bfc1": -1, "rotor_locks_": "", '
    r'"rotor_locks_032115685d99bfc1": "1 = 007\n3 = 020", "rotor_mass_": 1, "rotor_mass_032115685d99bfc1": 2, '
    r'"rotor_seconds": 4.0, "rotor_serial_": 0, "rotor_serial_032115685d99bfc1": 0, "seed": 0, "seriation_kind_": "", '
    r'"seriation_kind_018e88a86c709776": "similarity", "seriation_seconds": 5.0, "start": "7 5", "step": "The solid", '
    r'"steps": 7, "time_limit": 30.0, "variant": "paper", "workers": 1}, "example": null, "files": {"rotor": '
    r'["data.csv", "Uy9OLFdlaWdodCxTcGFyZQowMDcsMTAsMQowMTIsMTQsMgowMjAsMTAsNAowMzEsMTQsOAo=", "032115685d99bfc1"], '
    r'"seriation": ["data.csv", "LGEsYixjCmEsMCwzLDEKYiwzLDAsMQpjLDEsMSwwCg==", "018e88a86c709776"]}, "version": 1}'
)
RELOAD_RECORD_OF_AN_EXAMPLE_V1 = (
    r'{"draft": {"c": "0", "cells": [["14", "-11", "-6", "-5", "81", "1"], ["-11", "11", "3", "7", "-74", "2"], '
    r'["-6", "3", "10", "-6", "-58", "3"], ["-5", "7", "-6", "14", "-28", "4"]], "in_boxes": false, "labels": null, '
    r'"texts": {"B": "81 -74 -58 -28", "N": " 14 -11  -6  -5\n-11  11   3   7\n -6   3  10  -6\n -5   7  -6  14", '
    r'"gamma": "1 2 3 4"}, "typed": false}, "entries": {"gap": 0.0, "maximise": false, "method": "auto", "seed": 0, '
    r'"start": "4 3 2 1", "steps": 12, "time_limit": 30.0, "variant": "paper", "workers": 1}, '
    r'"example": "Optimum past level 1", "files": {}, "version": 1}'
)


def least(problem):
    return min(problem.value(x) for x in itertools.permutations(problem.gamma.tolist()))


def command(*arguments, stdin="", code=0):
    program = [sys.executable, "-m", "permqp", *map(str, arguments)]
    done = subprocess.run(program, input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode == code, done.stderr
    return done.stdout


def says(page, *texts):
    for text in texts:
        expect(page.locator("body")).to_contain_text(text)


def holds(page, *values):
    """Each value stands in one of the page's boxes."""
    deadline = time.monotonic() + 90
    while missing := set(values) - set(page.locator("input, textarea").evaluate_all("all => all.map(b => b.value)")):
        assert time.monotonic() < deadline, f"no box holds {missing}"
        page.wait_for_timeout(100)


def reloaded_with(visit, record):
    page = visit(script=f"sessionStorage.setItem('permqp-entries', {json.dumps(record)})")
    page.reload()
    return page


def test_a_problem_and_its_parts():
    problem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7], 4, labels=["a", "b"], notes=["noted"])
    assert (problem.N.tolist(), problem.B.tolist(), problem.gamma.tolist()) == ([[2, 1], [1, 3]], [1, -1], [5, 7])
    assert (problem.c, problem.labels, problem.notes, problem.n) == (4, ("a", "b"), ("noted",), 2)
    assert (problem.value([7, 5]), problem.value(x=[5, 7]), (-problem).value([7, 5])) == (249, 269, -249)
    assert permqp.Problem([[1]], [0], [3]).c == 0
    assert -permqp.solve(-problem).fun == 269
    assert "noted" in permqp.solve(problem).notes
    with pytest.raises(AttributeError):
        problem.c = 0


def test_vector_values():
    result = permqp.solve(permqp.Problem(np.zeros((4, 4)), [1, 0, 0, 1], [[5, 1], [2, 3]]))
    assert (result.x.tolist(), result.fun) == ([[2, 3], [5, 1]], 3)


def test_input_errors_give_the_place():
    with pytest.raises(ValueError, match="row 2, column 1") as caught:
        permqp.Problem([[1, 0], [math.nan, 1]], [0, 0], [1, 2])
    assert isinstance(caught.value, permqp.InputError)
    assert (caught.value.argument, caught.value.entry) == ("N", (1, 0))
    with pytest.raises(permqp.InputError) as caught:
        permqp.solve(PAIR, time_limit=-1)
    assert (caught.value.argument, caught.value.entry) == ("time_limit", None)


def test_the_fields_of_a_result():
    result = permqp.solve(problem=PAIR)
    assert isinstance(result, permqp.Result)
    assert (result.x.tolist(), result.perm.tolist()) == ([7, 5], [1, 0])
    assert (result.fun, result.lower_bound, result.gap, result.method) == (249, 249, 0, "ranking")
    assert result.status is permqp.Status.OPTIMAL
    assert result.message in str(result)
    assert (result.notes, result.work >= 1, result.elapsed > 0, 0 <= result.tolerance < 1e-9) == ((), True, True, True)
    names = ["optimal", "time_limit", "work_limit", "gap_limit", "memory_limit", "precision_limit", "stopped"]
    assert [permqp.Status[name.upper()] for name in names] == names


def test_the_fields_of_a_trace():
    trace = permqp.solve(PAIR).trace
    step, found, level, progress = trace.steps[0], trace.relaxation, trace.levels[0], trace.progress[-1]
    # At (5, 7), G = 2NX + B = (35, 51), and F falls all the way to (7, 5), where G = (39, 43).
    assert np.hstack([step.X, step.F, step.G, step.Z, step.phi, step.alpha]) == pytest.approx(
        [5, 7, 269, 35, 51, 7, 5, -32, 0]
    )
    assert np.hstack([found.Y, found.F, found.G, found.phi, found.shift, found.curvature]) == pytest.approx(
        [7, 5, 249, 39, 43, 0, 0, 1.5]
    )
    assert (level.delta, level.theta, level.bound, *level.values) == pytest.approx((0, 249, 249, 249))
    assert (level.m, level.size, level.checked, level.complete, level.vertices.tolist()) == (1, 1, 1, True, [[7, 5]])
    assert (step.away, found.case, progress.fun, trace.closed_by) == (None, 1, 249, "bound")


@pytest.mark.parametrize("method", ["auto", "ranking", "shifted-ranking", "enumerate", "branch", "tabu"])
@pytest.mark.parametrize("variant", ["paper", "away"])
def test_every_method_with_every_option(method, variant):
    problem, heard = permqp.models.generate(5, where="inside"), []
    options = {"time_limit": None, "work_limit": None, "gap": 0.0, "seed": 3, "workers": 2, "executor": None}
    result = permqp.solve(
        problem, method=method, start=problem.gamma[::-1], steps=3, variant=variant, callback=heard.append, **options
    )
    assert result.lower_bound <= result.fun == least(problem)
    assert result.status == "optimal" or method == "tabu"
    assert len(result.trace.steps) <= 3
    assert np.allclose(result.trace.steps[0].X, problem.gamma[::-1])
    progress = heard[0]
    assert isinstance(progress, permqp.Progress)
    assert isinstance(progress.phase, str)
    assert min(progress.work, progress.elapsed) >= 0
    assert progress.gap == progress.fun - progress.lower_bound


@pytest.mark.parametrize(
    ("option", "status"),
    [
        ({"time_limit": 0}, "time_limit"),
        ({"work_limit": 1}, "work_limit"),
        ({"gap": 1e9}, "gap_limit"),
        ({"callback": lambda progress: True}, "stopped"),
    ],
)
def test_each_limit_is_named(option, status):
    problem = permqp.models.generate(6, where="inside")
    result = permqp.solve(problem, method="enumerate", **option)
    assert result.status == status
    assert result.lower_bound <= least(problem) <= result.fun


def test_an_executor_is_used_and_left_open():
    problem = permqp.models.generate(12, where="inside")
    with ThreadPoolExecutor(2) as executor:
        result = permqp.solve(problem, method="branch", executor=executor, workers=2)
        assert executor.submit(abs, -1).result() == 1
    assert (result.status, result.fun) == ("optimal", permqp.solve(problem).fun)


def test_seeds_keep_their_problems():
    made = permqp.models.generate(3, seed=5, condition=30.0, where="inside", spacing="uneven")
    assert [made.N.tolist(), made.B.tolist(), made.gamma.tolist()] == [
        [[78, -6, -50], [-6, 12, 16], [-50, 16, 56]],
        [-733.6, -223.6, 77.2],
        [3, 8, 9],
    ]
    made = permqp.models.generate(n=3)
    assert [made.N.tolist(), made.B.tolist(), made.gamma.tolist()] == [
        [[31, -11, -8], [-11, 14, 9], [-8, 9, 11]],
        [20.4, -96, -74.4],
        [1, 2, 3],
    ]
    for where, spacing in itertools.product(["inside", "face", "vertex"], ["even", "uneven", "repeated"]):
        assert len(set(permqp.models.generate(4, where=where, spacing=spacing).gamma)) == 4 - (spacing == "repeated")


@pytest.mark.parametrize("as_given", [lambda array: array, lambda array: lambda t: np.array(array, dtype=float)])
def test_the_pulse_problem(as_given):
    # ẋ = u + ½ from 1, with pulses of area K/2: x is 1, 2.5 and 4.5 at the samples.
    problem = permqp.models.pulse_problem(
        A=as_given([[0]]),
        B=as_given([[1]]),
        pulses=[3, 1, 2],
        x0=[1],
        step=2,
        width=1,
        shape=lambda age: age,
        forcing=as_given([0.5]),
        weight=[[2]],
    )
    assert problem.value([1, 2, 3]) == pytest.approx(55)
    assert permqp.models.pulse_problem([[0]], [1], [1, 2], x0=[0], step=1, width=1).value([2, 1]) == pytest.approx(4)


@pytest.mark.parametrize("n", [2, 3, 4, 6])
def test_figures(n):
    problem = permqp.models.generate(n, seed=2)
    result = permqp.solve(problem)
    for draw in (path_figure, bounds_figure, gap_figure):
        figure = draw(problem=problem, result=result)
        assert isinstance(figure, go.Figure)
        assert figure.data
    assert animation_html(problem, result).startswith("<!doctype html>")
    assert "cost" in animation_html(problem=problem, result=result, symbol="cost")


def test_the_figure_of_the_solid_turns_in_a_notebook():
    problem = permqp.models.generate(4)
    assert "scatter3d" in {trace.type for trace in path_figure(problem, permqp.solve(problem)).data}


def test_the_solve_command(tmp_path):
    (path := tmp_path / "pair.txt").write_text(PAIR_TEXT)
    flags = ["--json", "--method", "enumerate", "--time-limit", 50, "--gap", 0, "--seed", 1, "--workers", 2]
    fields = json.loads(command("solve", path, *flags))
    assert set(fields) >= {*RESULT_FIELDS.split(), "labels"}
    expected = {"x": [7, 5], "perm": [1, 0], "fun": 249, "lower_bound": 249, "gap": 0, "status": "optimal"}
    assert fields.items() >= (expected | {"method": "enumerate", "labels": None}).items()
    assert "F = 249" in command("solve", "-", stdin=PAIR_TEXT)
    assert json.loads(command("solve", path, "--json", "--time-limit", 0))["status"] == "time_limit"
    command("solve", "-", stdin="N = [1 x]", code=2)
    assert command("--version").startswith("permqp ")


def test_the_rotor_command():
    # Moments 1, 2, 4 and 8. The hub and the locked pair cancel, which leaves 8 − 2.
    blades = "tag,spare,m,r\n007,9,1,1\n012,9,1,2\n020,9,2,2\n031,9,8,1\n"
    flags = ["--json", "--time-limit", 50, "--serial", "tag", "--moment", "m", "--arm", "r", "--hub", 3, 0]
    fields = json.loads(command("rotor", "-", *flags, "--lock", "1=007", "--lock", "3=020", stdin=blades))
    assert set(fields) >= {"slots", "unbalance", "unbalance_before", "status", "message", "notes"}
    assert (fields["slots"][::2], fields["status"]) == (["007", "020"], "optimal")
    assert (fields["unbalance"], fields["unbalance_before"]) == pytest.approx((6, 6))
    many = "serial,moment\n" + "".join(f"b{k},{100 + k * k % 17}\n" for k in range(20))
    assert json.loads(command("rotor", "-", "--json", "--acceptable", 5, stdin=many))["status"] == "acceptable"


@pytest.mark.parametrize(("kind", "two_sum"), [("similarity", 8), ("dissimilarity", 2), ("features", 4)])
def test_the_seriate_command(kind, two_sum):
    matrix, features = ",a,b,c\na,0,3,1\nb,3,0,1\nc,1,1,0\n", ",p,q,r,s\na,1,1,1,0\nb,0,0,0,1\nc,1,1,1,1\n"
    table = features if kind == "features" else matrix
    fields = json.loads(command("seriate", "-", "--json", "--time-limit", 50, "--kind", kind, stdin=table))
    assert set(fields) >= {"two_sum_given", "two_sum_spectral", "message", "notes"}
    assert (sorted(fields["order"]), fields["kind"], fields["status"]) == (["a", "b", "c"], kind, "optimal")
    assert fields["two_sum"] == fields["lower_bound"] == pytest.approx(two_sum)


@pytest.mark.parametrize(
    "launch",
    [
        ["permqp", "app", "--host", "127.0.0.1", "--no-browser", "--port"],
        ["streamlit", "run", str(Path(__file__).parent.parent / "app.py"), "--server.headless=true", "--server.port"],
    ],
    ids=["permqp", "streamlit"],
)
def test_both_commands_serve_on_the_port_given(launch, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen([sys.executable, "-m", *launch, str(port)], cwd=tmp_path) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            with direct.open(f"http://127.0.0.1:{port}/") as response:
                assert response.status == 200
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("route", "words"),
    [("", "Proved optimal"), ("lesson", "Next"), ("pulses", "J = "), ("rotor", "Unbalance"), ("seriation", "2-SUM")],
)
def test_routes(visit, route, words):
    page = visit(route)
    says(page, words)
    assert page.url.partition("?")[0].endswith(f"/{route}")


def test_saved_json_v1(tmp_path):
    (path := tmp_path / "problem.json").write_text(SAVED_JSON_V1)
    assert permqp.load(path) == permqp.Problem([[2, 1], [0, 3]], [1, -1], [5, 7], 4, labels=["a", "β"])
    path.write_text(SAVED_VECTORS_V1)
    assert permqp.load(path=str(path)) == permqp.Problem([[1, 0], [0, 2]], [0.5, 0], [[3, 4]])


def test_share_link_v1(visit):
    page = visit(SHARE_LINK_V1)
    says(page, "X = (5, 7)", "F = 234")  # the larger of 234 and 214
    page.get_by_text("More options").click()
    holds(page, "Branch and bound", "Away steps", "7", "2.5", "0.5", "3", "2", "7 5", "4", "-1")


def test_pulse_address_v1(visit):
    page = visit(PULSE_ADDRESS_V1)
    says(page, "(1, 2, 3), J = 55")
    holds(page, "Two inputs", "triangle", "3 1 2", "0.5", "3")


def test_reload_record_v1(visit):
    page = reloaded_with(visit, RELOAD_RECORD_V1)
    says(page, "X = (5, 7)", "F = 234")
    holds(page, "Enumeration", "7 5")
    page.get_by_role("radio", name="Type").click()
    holds(page, "[2 1; 0 3]", "1 -1", "5, 7", "4")
    for link, words in [("Pulses", "J = 55"), ("Rotor", "Unbalance 6 at"), ("Seriation", "2-SUM 8")]:
        page.get_by_role("link", name=link).click()
        says(page, words)
    page.get_by_role("link", name="Lesson").click()
    expect(page.get_by_role("button", name="Back", exact=True)).to_be_enabled()  # it was left past its first step


def test_reload_record_of_an_example_v1(visit):
    page = reloaded_with(visit, RELOAD_RECORD_OF_AN_EXAMPLE_V1)
    says(page, "X = (2, 4, 3, 1), F = −176")
    holds(page, "81", "4 3 2 1")


# Added with version 2 of the stored formats. Each sample was written by that version, byte for byte.
SAVED_JSON_V2 = """{
  "format": "permqp-problem",
  "version": 2,
  "N": [[0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0],
        [0.0, 0.0, 1.0]],
  "B": [1.0, 10.0, 100.0],
  "gamma": [1.0, 2.0, 3.0],
  "c": 4.0,
  "labels": ["a", "b", "c"],
  "maximize": true,
  "fixed": [[1, 2.0]],
  "forbidden": [[3, 3.0]]
}
"""
SAVED_LEAST_SQUARES_V2 = """{
  "format": "permqp-problem",
  "version": 2,
  "A": [[1.0, 2.0],
        [0.0, 1.0],
        [1.0, 0.0]],
  "b": [5.0, 1.0, 2.0],
  "gamma": [1.0, 2.0]
}
"""
SHARE_LINK_V2 = (
    "?p=2.eNp1UMtOxDAM_Jc5B9RuOeXIB_ADqwq51LtE1ElIsrBi1X_HjpYjB0ueGb_GN-SSlo0F_oZTKkINHpmLfOaHP8nhi0sNKcIfHF7gj8fh"
    "cXD3mN0_aFQ0Ozxr_Wiwc0OvwZlE6C4cNKbOvsE_KcBGC29VZZAuX2CKykLXIOGH4Vu5sMMpXHm1a0abYbvUwRLWlaOxU5867w6VWwvxXM2k"
    "cHtP2gWOF-FCjc0flUCxWyc1r0xtnLV-VMMtCL9uuln1yUzo9Rm-Z5XtAk2-U_nQJ2mH9VKxWdj3X-PaZlE"
)
RELOAD_RECORD_V2 = (
    r'{"draft": {"c": "0", "cells": null, "in_boxes": true, "labels": null, "texts": '
    r'{"A": "2 1 0\n1 3 1\n0 1 2\n1 0 1", "b": "7 8 5 6", "gamma": "1 2 3"}, "typed": false}, "entries": {"gap": 0.0, '
    r'"method": "auto", "seed": 0, "start": "", "steps": 12, "time_limit": 30.0, "variant": "paper", "workers": 1}, '
    r'"example": null, "files": {}, "requests": {"fixed": [], "forbidden": [[1, 3.0]], "maximize": false}, '
    r'"version": 2}'
)


def test_saved_json_v2(tmp_path):
    (path := tmp_path / "problem.json").write_text(SAVED_JSON_V2)
    requests = {"maximize": True, "fixed": {0: 2}, "forbidden": {2: [3]}}
    assert permqp.load(path) == permqp.Problem(np.diag([0, 0, 1]), [1, 10, 100], [1, 2, 3], 4, labels="abc", **requests)
    path.write_text(SAVED_LEAST_SQUARES_V2)
    assert permqp.load(path) == permqp.models.least_squares([[1, 2], [0, 1], [1, 0]], [5, 1, 2], [1, 2])


def test_share_link_v2(visit):
    page = visit(SHARE_LINK_V2)
    says(page, "X = (2, 3, 1)", "largest F = 137")
    holds(page, "Enumeration")


def test_reload_record_v2(visit):
    says(reloaded_with(visit, RELOAD_RECORD_V2), "X = (2, 1, 3), F = 9")


def test_requests_and_alternatives():
    problem = permqp.Problem(
        np.zeros((3, 3)), [1, 10, 100], [1, 2, 3], maximize=True, forbidden={2: [3]}, warnings=["w"]
    )
    result = permqp.solve(problem, best=2)
    assert (problem.maximize, dict(problem.fixed), list(problem.forbidden[2])) == (True, {}, [3])
    assert [(a.x.tolist(), a.perm.tolist(), a.fun) for a in result.alternatives] == [
        ([1, 3, 2], [0, 2, 1], 231),
        ([3, 1, 2], [2, 0, 1], 213),
    ]
    assert isinstance(result.alternatives[0], permqp.Alternative)
    assert (result.lower_bound, result.upper_bound, result.trace.progress[-1].upper_bound) == (231, 231, 231)
    assert problem.warnings == result.warnings == ("w",)


def test_the_other_forms():
    fit = permqp.solve(permqp.models.least_squares(A=[[1, 2], [0, 1]], b=[5, 1], gamma=[1, 2], fixed={0: 1}))
    assert (fit.fun, fit.residual.tolist()) == (1, [0, 1])
    pair = permqp.solve(permqp.models.assignment(A=[[0, 1], [0, 0]], D=[[0, 5], [3, 0]], C=[[0, 1], [0, 0]]))
    assert (pair.fun, pair.permutation, pair.perm.tolist()) == (4, (2, 1), [1, 0])
    assert permqp.models.generate(4, scales="uneven") != permqp.models.generate(4, scales="even")


def test_the_newer_flags():
    for flag in ("--maximize", "--maximise"):
        flags = ["--json", flag, "--best", 2, "--fix", "1=5", "--forbid", "2=5"]
        fields = json.loads(command("solve", "-", *flags, stdin=PAIR_TEXT))
        assert (fields["upper_bound"], fields["warnings"], fields["alternatives"][0]["x"]) == (269, [], [5, 7])
    blades = "tag,m,at\na,1,0\nb,3,90\n"
    fields = json.loads(command("rotor", "-", "--json", "--moment", "m", "--angle", "at", stdin=blades))
    assert (fields["angles"], fields["unbalance"], fields["warnings"]) == ([0, 90], pytest.approx(10**0.5), [])
    for kind, table, two_sum in [("edges", "1 3\n3 2\n", 2), ("counts", ",p,q\na,2,0\nb,0,4\nc,3,3\n", 1)]:
        assert json.loads(command("seriate", "-", "--json", "--kind", kind, stdin=table))["two_sum"] == two_sum
    assert "--origin" in command("app", "--help")


@pytest.mark.parametrize(
    ("address", "data", "start"),
    [
        ("lesson?v=1&n=3&seed=17", "N 1 −1 0 −1 2 1 0 1 2 B 0 1 −8", "(2, 1, 3)"),
        ("lesson?v=1&n=4&seed=17", "N 4 0 0 −1 0 4 −1 −1 0 −1 3 −1 −1 −1 −1 4 B 0 −20 −1 19", "(2, 4, 3, 1)"),
    ],
)
def test_exercise_address_v1(visit, address, data, start):
    page = visit(address)
    says(page, start)
    assert page.locator(".st-key-slide .pq-data").inner_text().split() == data.split()


def test_the_view_of_a_search():
    last = permqp.solve(permqp.models.generate(40, where="inside"), method="branch", work_limit=3).trace.progress[-1]
    assert isinstance(tree := last.tree, permqp.TreeTop)
    assert len({len(part) for part in (tree.depth, tree.start, tree.width, tree.position, tree.value, tree.open)}) == 1
    assert tree.own_shifts is False
    assert last.gap_share == pytest.approx(last.gap / (last.average - last.lower_bound))
