"""What each release promised: its public names, commands and routes, and the formats that users have stored.

Add to this module; never edit or remove what is here. It uses public names only, and reads pages by the words and
values on them, so that no reorganisation gives a reason to touch it.
Expected values are closed forms or brute force.

Released: 65dcb9f.
"""

import base64
import dataclasses
import http.client
import inspect
import itertools
import json
import math
import pkgutil
import re
import socket
import subprocess
import sys
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import psutil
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


# Released: db5db70.

# Each call as the release took it: the parameters that may be given by position, then those given only by keyword.
# All may be given by keyword. A later release may add parameters that have defaults.
REQUIRED = inspect.Parameter.empty
CALLS = {
    "permqp:Problem": (
        {"N": REQUIRED, "B": REQUIRED, "gamma": REQUIRED, "c": 0.0},
        {"maximize": False, "fixed": None, "forbidden": None, "labels": None, "notes": (), "warnings": ()},
    ),
    "permqp:Problem.value": ({"self": REQUIRED, "x": REQUIRED}, {}),
    "permqp:InputError": ({"message": REQUIRED, "argument": None, "entry": None}, {}),
    "permqp:load": ({"path": REQUIRED}, {}),
    "permqp:solve": (
        {"problem": REQUIRED},
        {
            "method": "auto",
            "time_limit": 60.0,
            "work_limit": None,
            "gap": 0.0,
            "start": None,
            "seed": 0,
            "workers": 1,
            "executor": None,
            "steps": 20,
            "variant": "paper",
            "callback": None,
            "best": 1,
        },
    ),
    "permqp.models:assignment": ({"A": REQUIRED, "D": REQUIRED, "C": None}, {}),
    "permqp.models:least_squares": ({"A": REQUIRED, "b": REQUIRED, "gamma": REQUIRED}, {}),
    "permqp.models:generate": (
        {"n": REQUIRED},
        {"seed": 0, "condition": 10.0, "where": "face", "spacing": "even", "scales": "even"},
    ),
    "permqp.models:pulse_problem": (
        {"A": REQUIRED, "B": REQUIRED, "pulses": REQUIRED},
        {"x0": REQUIRED, "step": REQUIRED, "width": REQUIRED, "shape": None, "forcing": None, "weight": None},
    ),
    "permqp.figures:animation_html": ({"problem": REQUIRED, "result": REQUIRED}, {"symbol": "F"}),
    "permqp.figures:bounds_figure": ({"problem": REQUIRED, "result": REQUIRED}, {}),
    "permqp.figures:gap_figure": ({"problem": REQUIRED, "result": REQUIRED}, {}),
    "permqp.figures:path_figure": ({"problem": REQUIRED, "result": REQUIRED}, {}),
}
EXPORTS = {
    "permqp": "Alternative InputError Problem Progress Result Status TreeTop load models solve",
    "permqp.models": "assignment generate least_squares pulse_problem",
    "permqp.figures": "animation_html bounds_figure gap_figure path_figure",
}
ANSWER_KEYS = "x perm fun permutation"
SOLVE_KEYS = (
    "x perm fun permutation lower_bound upper_bound gap status message method work elapsed tolerance notes warnings "
    "labels maximize residual alternatives"
)
ROTOR_KEYS = "slots angles unbalance unbalance_before status message notes warnings"
SERIATE_KEYS = "order two_sum lower_bound status two_sum_given two_sum_spectral kind message notes warnings"

# Each sample from here on was written by the release's pages, byte for byte.
SAVED_VECTORS_V2 = """{
  "format": "permqp-problem",
  "version": 2,
  "N": [[1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 2.0, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 3.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 4.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 5.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 0.0, 6.0]],
  "B": [1.0, 0.0, 0.0, -1.0, 0.5, 0.0],
  "gamma": [[1.0, 0.0], [0.0, 2.0], [3.0, 1.0]],
  "c": 4.0,
  "labels": ["=a", "\\u03b2", "c, d"],
  "maximize": true,
  "fixed": [[3, 0.0, 2.0]],
  "forbidden": [[2, 3.0, 1.0]]
}
"""
SAVED_FIT_V2 = """{
  "format": "permqp-problem",
  "version": 2,
  "A": [[2.0, 1.0, 0.0],
        [1.0, 3.0, 1.0],
        [0.0, 1.0, 2.0],
        [1.0, 0.0, 1.0]],
  "b": [7.0, 8.0, 5.0, 6.0],
  "gamma": [1.0, 2.0, 3.0],
  "labels": ["left", "middle", "right"],
  "maximize": true,
  "fixed": [[1, 2.0]],
  "forbidden": [[2, 3.0]]
}
"""
SAVED_ASSIGNMENT_V1 = """{
  "format": "permqp-problem",
  "version": 1,
  "N": [[0.0, 0.0, 0.0, 5.0],
        [0.0, 0.0, 3.0, 0.0],
        [0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0]],
  "B": [0.0, 1.0, 0.0, 0.0],
  "gamma": [[1.0, 0.0], [0.0, 1.0]],
  "c": 0.0
}
"""
SAVED_LABELLED_CSV = (
    '\ufeff"label","N1","N2","N3","B","gamma","c"\n"north",2,1,0,1,5,-4\n"β",0,3,0,-1,7,\n"007",0,0,0.1,1e-07,7,\n'
)
SAVED_CONSTRAINED_CSV = (
    '\ufeff"label","N1","N2","N3","B","gamma","c","maximize","fixed value","forbidden value","forbidden value"\n'
    '"a",0,0,0,1,1,4,"true",2,,\n'
    '"b",0,0,0,10,2,,,,,\n'
    '"c",0,0,1,100,3,,,,2,3\n'
)
SAVED_VECTORS_CSV = (
    '\ufeff"label","N1","N2","N3","N4","N5","N6","B","gamma1","gamma2","c","maximize","fixed value","forbidden value"\n'
    '"\'=a",1,0,0,0,0,0,1,1,0,4,"true",,\n'
    '"β",0,2,0,0,0,0,0,0,2,,,,3\n'
    '"c, d",0,0,3,0,0,0,0,3,1,,,2,\n'
    ",0,0,0,4,0,0,-1,,,,,,\n"
    ",0,0,0,0,5,0,0.5,,,,,,\n"
    ",0,0,0,0,0,6,0,,,,,,\n"
)
SAVED_FIT_CSV = (
    '\ufeff"A"\n'
    "2,1,0\n"
    "1,3,1\n"
    "0,1,2\n"
    "1,0,1\n"
    '"b"\n'
    "7\n"
    "8\n"
    "5\n"
    "6\n"
    '"gamma"\n'
    "1\n"
    "2\n"
    "3\n"
    '"fixed"\n'
    "1,2\n"
    '"forbidden"\n'
    "2,3\n"
    '"maximize","true"\n'
    '"labels","left","middle","right"\n'
)
SAVED_ASSIGNMENT_CSV = (
    '\ufeff"N1","N2","N3","N4","B","gamma1","gamma2","c"\n0,0,0,5,0,1,0,0\n0,0,3,0,1,0,1,\n0,0,0,0,0,,,\n0,0,0,0,0,,,\n'
)
SAVED_TEMPLATE_XLSX = (
    "UEsDBBQAAAAIAAldmF1Gx01IlQAAAM0AAAAQAAAAZG9jUHJvcHMvYXBwLnhtbE3PTQvCMAwG4L9SdreZih6kDkQ9ip68zy51hbYpbYT67+0EP255"
    "ecgboi6JIia2mEXxLuRtMzLHDUDWI/o+y8qhiqHke64x3YGMsRoPpB8eA8OibdeAhTEMOMzit7Dp1C5GZ3XPlkJ3sjpRJsPiWDQ6sScfq9wcChDn"
    "eiU+ixNLOZcrBf+LU8sVU57mym/8ZAW/B7oXUEsDBBQAAAAIAAldmF1898/76gAAAMsBAAARAAAAZG9jUHJvcHMvY29yZS54bWylkcFqwzAMhl+l"
    "5J4odksZJvVlY6cWBits7GZktTWLE2NrJH37JVmbbmy3Ha3/0ycJVxgUtpGeYhsosqO06H3dJIVhk52YgwJIeCJvUjEQzRAe2ugND894hGDw3RwJ"
    "ZFmuwRMba9jAKMzDbMwuSouzMnzEehJYBKrJU8MJRCHgxjJFn/5smJKZ7JObqa7rim45ccNGAl532+dp+dw1iU2DlOnKosJIhtuox4vCua8r+Fas"
    "LrO/CmQXwwTF50Cb7Jq8LO8f9o+ZlqVc50LmcrUXQq1KJe7eRteP/pvQt9Yd3D+MV4Gu4Ne/6U9QSwMEFAAAAAgACV2YXZlcnCMQBgAAnCcAABMA"
    "AAB4bC90aGVtZS90aGVtZTEueG1s7Vpbc9o4FH7vr9B4Z/ZtC8Y2gba0E3Npdtu0mYTtTh+FEViNbHlkkYR/v0c2EMuWDe2STbqbPAQs6fvORUfn"
    "6Dh58+4uYuiGiJTyeGDZL9vWu7cv3uBXMiQRQTAZp6/wwAqlTF61WmkAwzh9yRMSw9yCiwhLeBTL1lzgWxovI9bqtNvdVoRpbKEYR2RgfV4saEDQ"
    "VFFab18gtOUfM/gVy1SNZaMBE1dBJrmItPL5bMX82t4+Zc/pOh0ygW4wG1ggf85vp+ROWojhVMLEwGpnP1Zrx9HSSICCyX2UBbpJ9qPTFQgyDTs6"
    "nVjOdnz2xO2fjMradDRtGuDj8Xg4tsvSi3AcBOBRu57CnfRsv6RBCbSjadBk2PbarpGmqo1TT9P3fd/rm2icCo1bT9Nrd93TjonGrdB4Db7xT4fD"
    "ronGq9B062kmJ/2ua6TpFmhCRuPrehIVteVA0yAAWHB21szSA5ZeKfp1lBrZHbvdQVzwWO45iRH+xsUE1mnSGZY0RnKdkAUOADfE0UxQfK9Btorg"
    "wpLSXJDWzym1UBoImsiB9UeCIcXcr/31l7vJpDN6nX06zmuUf2mrAaftu5vPk/xz6OSfp5PXTULOcLwsCfH7I1thhyduOxNyOhxnQnzP9vaRpSUy"
    "z+/5CutOPGcfVpawXc/P5J6MciO73fZYffZPR24j16nAsyLXlEYkRZ/ILbrkETi1SQ0yEz8InYaYalAcAqQJMZahhvi0xqwR4BN9t74IyN+NiPer"
    "b5o9V6FYSdqE+BBGGuKcc+Zz0Wz7B6VG0fZVvNyjl1gVAZcY3zSqNSzF1niVwPGtnDwdExLNlAsGQYaXJCYSqTl+TUgT/iul2v6c00DwlC8k+kqR"
    "j2mzI6d0Js3oMxrBRq8bdYdo0jx6/gX5nDUKHJEbHQJnG7NGIYRpu/AerySOmq3CEStCPmIZNhpytRaBtnGphGBaEsbReE7StBH8Waw1kz5gyOzN"
    "kXXO1pEOEZJeN0I+Ys6LkBG/HoY4SprtonFYBP2eXsNJweiCy2b9uH6G1TNsLI73R9QXSuQPJqc/6TI0B6OaWQm9hFZqn6qHND6oHjIKBfG5Hj7l"
    "engKN5bGvFCugnsB/9HaN8Kr+ILAOX8ufc+l77n0PaHStzcjfWfB04tb3kZuW8T7rjHa1zQuKGNXcs3Ix1SvkynYOZ/A7P1oPp7x7frZJISvmlkt"
    "IxaQS4GzQSS4/IvK8CrECehkWyUJy1TTZTeKEp5CG27pU/VKldflr7kouDxb5OmvoXQ+LM/5PF/ntM0LM0O3ckvqtpS+tSY4SvSxzHBOHssMO2c8"
    "kh22d6AdNfv2XXbkI6UwU5dDuBpCvgNtup3cOjiemJG5CtNSkG/D+enFeBriOdkEuX2YV23n2NHR++fBUbCj7zyWHceI8qIh7qGGmM/DQ4d5e1+Y"
    "Z5XGUDQUbWysJCxGt2C41/EsFOBkYC2gB4OvUQLyUlVgMVvGAyuQonxMjEXocOeXXF/j0ZLj26ZltW6vKXcZbSJSOcJpmBNnq8reZbHBVR3PVVvy"
    "sL5qPbQVTs/+Wa3InwwRThYLEkhjlBemSqLzGVO+5ytJxFU4v0UzthKXGLzj5sdxTlO4Ena2DwIyubs5qXplMWem8t8tDAksW4hZEuJNXe3V55uc"
    "rnoidvqXd8Fg8v1wyUcP5TvnX/RdQ65+9t3j+m6TO0hMnHnFEQF0RQIjlRwGFhcy5FDukpAGEwHNlMlE8AKCZKYcgJj6C73yDLkpFc6tPjl/RSyD"
    "hk5e0iUSFIqwDAUhF3Lj7++TaneM1/osgW2EVDJk1RfKQ4nBPTNyQ9hUJfOu2iYLhdviVM27Gr4mYEvDem6dLSf/217UPbQXPUbzo5ngHrOHc5t6"
    "uMJFrP9Y1h75Mt85cNs63gNe5hMsQ6R+wX2KioARq2K+uq9P+SWcO7R78YEgm/zW26T23eAMfNSrWqVkKxE/Swd8H5IGY4xb9DRfjxRiraaxrcba"
    "MQx5gFjzDKFmON+HRZoaM9WLrDmNCm9B1UDlP9vUDWj2DTQckQVeMZm2NqPkTgo83P7vDbDCxI7h7Yu/AVBLAwQUAAAACAAJXZhdrCHJFeIBAAC2"
    "BQAAGAAAAHhsL3dvcmtzaGVldHMvc2hlZXQxLnhtbH1UXXObMBD8KwzviWwgaSYDzNT4o31oJ5NM22cZDtBEQkSSTfvvK2GHCEbKk3W3u6fbs7h0"
    "4OJVtgAq+MtoJ7OwVap/REiWLTAsb3kPnUZqLhhWOhQNkr0AXI0iRlG0Wt0jhkkX5umYexJ5yk+Kkg6eRCBPjGHxbwOUD1m4Dt8Tz6Rp1ZhAedrj"
    "Bl5A/eq1QIdoqlMRBp0kvAsE1Fn4df14SEbFyPhNYJDWOTBmjpy/muB7lYUr0xNQKJUpgfXPGQqg1FTSnbxdi4YflxqlfX4vvx/96/aOWELB6R9S"
    "qTYLH8KgghqfqHrmwze4err7aHGLFc5TwYdAGLN5WpqDuVITSWeG9KKEzhN9k8opPgJNkdItmAQqr4KNT/Bz7WAXXnbkYG+97NjB3vnYGwd57yM3"
    "WD8Ch+DgE5RzMtITncYaTWONfGOFWrmmeuGbl3vOkxSd7Rna2HqObW1sNcd2NnYTLdD9J1UP7qozq/FkNfZYZaSqKLjMxv6rCxuLF2Zt7GYh3M3A"
    "hXJvg5HbUDIZSjyGhPmoXH4S/59QJJ/0vLXBu4WfufBhYShxjuliCFnfu9lnP7BoSCcD8/b0Jrr9oreCuCyIS6B4P+6/I1eKs/HY6r0KwhA0XnOu"
    "psAsqGlV5/8BUEsDBBQAAAAIAAldmF3SBfFGUgIAAEcKAAANAAAAeGwvc3R5bGVzLnhtbN1W24rbMBD9FeMPqJOYmrgkeaghUGjLwu5DX+VYTgS6"
    "uLK8JP36aiTntpvjUvpWm+CZOTozZ6Qxzqp3J8mfD5y75Kik7tfpwbnuU5b1uwNXrP9gOq490hqrmPOu3Wd9ZzlreiIpmS1msyJTTOh0s9KD2irX"
    "JzszaLdOZ2mSbVat0dfQPI0Bv5YpnrwyuU4rJkVtRVzMlJCnGF+EyM5IYxPn1XCiU6j/FRfMR5ekjrmU0MaGaBbLhEfvEwspLyoWaQxsVh1zjlu9"
    "9U4kheh7bLRfTp1XsbfsNF98TG8Y4eHL1MY23N61G0ObleStI4YV+0MwnOnoURvnjCKrEWxvNItKzrTR8Ll3XMpnOq8f7V2BY5vEjf/ShD2njs+m"
    "VzWaMc3oUIHbdDH5v+ftxKtxnwffkA7+z8E4/mR5K47BP7ZvBFxqByV35S/RhEZlnX6nEZQ3OepBSCf06B1E03D9vjuf37HaD/ldAb+q4S0bpHu5"
    "gOv0an/jjRhUeVn1RI2Nq672VzrKeXGdU19M6IYfeVONrt3XwUy84cuOV2C8hbbhAhBkRRBABMJaUAZkRR6s9T/2tcR9RRAqXD6Glpi1xKzIewhV"
    "4Ya1AKv0F2i5LPO8KOD2VtVjGRXcw6KgH0gIFRIH1qJqf7vzEwMwMTZ/mA14ypNjA1ueGFHY8sTOEwT2kDhlCQYA1iIOPBQ4USQC1KJRA6w8p3OG"
    "CuFrPgGVJYRoSMH0FgXaqIJucF7wJcrzsgQQgUBGnkOIXtgJCMogIRDK8/ghffM9y87fuez613HzG1BLAwQUAAAACAAJXZhdt0frisAAAAAWAgAA"
    "CwAAAF9yZWxzLy5yZWxznZJLbgIxDECvEmVfTKnEAjGs2LBDiAu4ieejmcSRY8T09o3YwCBoEUv/np4trw80oHYcc9ulbMYwxFzZVjWtALJrKWCe"
    "caJYKjVLQC2hNJDQ9dgQLObzJcgtw27Wt0xz/En0CpHrunO0ZXcKFPUB+K7DmiNKQ1rZcYAzS//N3M8K1Jqdr6zs/Kc18KbM8/UgkKJHRXAs9JGk"
    "TIt2lK8+nt2+pPOlY2K0eN/o//PQqBQ9+b+dMKWJ0tdFCSZvsPkFUEsDBBQAAAAIAAldmF3eT8aRMwEAACoCAAAPAAAAeGwvd29ya2Jvb2sueG1s"
    "jZDRTsMwDEV/pcoH0G6CSUzrXpiASQgQQ3tPW3e1lsSV466wrydpKUzihSfH19bJvV71xMeC6Jh8WOP8knPViLTLNPVlA1b7K2rBhVlNbLWElg8p"
    "1TWWsKGys+AknWfZImUwWpCcb7D1aqT9h+VbBl35BkCsGVFWo1Pr1eTslZP0siOBMv4U1ajsEXr/uxDb5IQeCzQon7ka3gZUYtGhxTNUucpU4hvq"
    "H4nxTE602ZVMxuRqNg72wILlH3kXbb7rwg+K6OItZs7VIgvAGtnLsDHwdTB5grA8dp3QPRoB3miBB6auRXcYMCFGepFjOMVUE6ct5KplCglsNBHE"
    "bTUakkC6iMdLDAPeVt/MCVRBjQ6q50DycRBileGmsQyk+fXN7DbY74y5C9qLeyJd/Tibzrr+AlBLAwQUAAAACAAJXZhdM+vjuq0AAAD7AQAAGgAA"
    "AHhsL19yZWxzL3dvcmtib29rLnhtbC5yZWxztZE9DoMwDIWvEuUAGKjUoQKmLqwVF4iC+RGBRLGrwu0bwQBIHbowWc+Wv/dkZy80ins7Udc7EvNo"
    "Jsplx+weAKQ7HBVF1uEUJo31o+IgfQtO6UG1CGkc38EfGbLIjkxRLQ7/Idqm6TU+rX6POPEPMHysH6hDZCkq5VvkXMJs9jbBWpIokKUo61z6sk6k"
    "gMsSES8GaY+z6ZN/eqU/h13c7Ve5Nc9HuK0h4PTr4gtQSwMEFAAAAAgACV2YXZuGQoQbAQAA1wMAABMAAABbQ29udGVudF9UeXBlc10ueG1srZPP"
    "TsMwDMZfpep1ajM4cEDrLowr7MALhMRdo+afYm90b4/bskqgsQ2VS6PG9vdz/CWrt2MEzDpnPVZ5QxQfhUDVgJNYhgieI3VIThL/pp2IUrVyB+J+"
    "uXwQKngCTwX1Gvl6tYFa7i1lzx1vowm+yhNYzLOnMbFnVbmM0RoliePi4PUPSvFFKLlyyMHGRFxwQp6Js4gh9CvhVPh6gJSMhmwrE71Ix2miswLp"
    "aAHLyxpnugx1bRTooPaOS0qMCaTGBoCcLUfRxRU08ZBh/N7NbmCQuUjk1G0KEdm1BH/nnWzpq4vIQpDIXDnkhGTt2SeE3nEN+lY4T/gjpHbwBMWw"
    "zB/zd58n/VsaeQ+h/e971q+lk8ZPDYjhPa8/AVBLAQIUAxQAAAAIAAldmF1Gx01IlQAAAM0AAAAQAAAAAAAAAAAAAACAAQAAAABkb2NQcm9wcy9h"
    "cHAueG1sUEsBAhQDFAAAAAgACV2YXXz3z/vqAAAAywEAABEAAAAAAAAAAAAAAIABwwAAAGRvY1Byb3BzL2NvcmUueG1sUEsBAhQDFAAAAAgACV2Y"
    "XZlcnCMQBgAAnCcAABMAAAAAAAAAAAAAAIAB3AEAAHhsL3RoZW1lL3RoZW1lMS54bWxQSwECFAMUAAAACAAJXZhdrCHJFeIBAAC2BQAAGAAAAAAA"
    "AAAAAAAAgIEdCAAAeGwvd29ya3NoZWV0cy9zaGVldDEueG1sUEsBAhQDFAAAAAgACV2YXdIF8UZSAgAARwoAAA0AAAAAAAAAAAAAAIABNQoAAHhs"
    "L3N0eWxlcy54bWxQSwECFAMUAAAACAAJXZhdt0frisAAAAAWAgAACwAAAAAAAAAAAAAAgAGyDAAAX3JlbHMvLnJlbHNQSwECFAMUAAAACAAJXZhd"
    "3k/GkTMBAAAqAgAADwAAAAAAAAAAAAAAgAGbDQAAeGwvd29ya2Jvb2sueG1sUEsBAhQDFAAAAAgACV2YXTPr47qtAAAA+wEAABoAAAAAAAAAAAAA"
    "AIAB+w4AAHhsL19yZWxzL3dvcmtib29rLnhtbC5yZWxzUEsBAhQDFAAAAAgACV2YXZuGQoQbAQAA1wMAABMAAAAAAAAAAAAAAIAB4A8AAFtDb250"
    "ZW50X1R5cGVzXS54bWxQSwUGAAAAAAkACQA+AgAALBEAAAAA"
)
SHARE_LINK_OF_LABELS_V1 = (
    "?p=1.eNpVT0FOxDAM_IvP6SppQZVy5AF8oFTIBbMb0TQh8cJh1b8z6YoDh7HsmZE1c6Nc0rJKJH-jj1QiK3nKUuJX7v4kQ99SakgbeWfomfw09Sd"
    "rHGBPdjYTphn-XXe4eTb0BH-zdm046ewI8swxMoRHcOMdYN_Idw-4aOVF1gqdtlT0ggQvVzssPRZrR5p3Q1VUw3auLXgUvaR3BOerphaXS-DtaML"
    "oAqaqZFhdb0hDlNc1xAB9aDkRJpM_tiqCN1h-UvlE56NwVS7tF-37L7oTVoM"
)
SHARE_LINK_OF_A_FIT_V2 = (
    "?p=2.eNo9UMtOxDAM_Befw6rtiody4zuqCrmq242Im5JkYcWq_84kFA6W7BmP7fGdthhGL0r2TnOIypksbRL1Y3v4owx9SkwurGQ7Q69k-747NaZ"
    "FNKdmMH3Jzr8Iqubgun_uQIbB0Aj1M8oXxCPiqTTRwqoM5pCVYUA9j-ITYPIyZ5yhbpq8IIluuWRCi_LNqfsWsjlexdDsbjKVA9u6Hh0wNUImaz2"
    "7Th52Q0lyduuSim-VfAlQEV9zKG45Ol7rIxivAJKybGhtYT87lTePpeDPxRiO38jWLElZjuQrxHe8DIqi5Vhm0b7_AOYRavw"
)
SHARE_LINK_OF_VECTORS_V2 = (
    "?p=2.eNp1UctOwzAQ_BU0ZxelCeVgiQsf0B8IFdo022IRx8F2oKLKv7PbqFAJ5TDSJLOP8c4ZQwxNxx72jEOInjIsBo7-Y1hdJYNPjsmFHrY02ML"
    "W9fq-MMV_7EytrFxUFNWionhYVBSbRUXxKMrO4Fkc3hpczR-buRNH8p5uHvFnWpiaW89j9rBqBh013CVpwBPJLV7GompKIXtz10LqPJ2cd98Mm-P"
    "IBgd34lbnV-Y6V6rkuI1rW-5VKc3vnskgcc6uPybNwHN-C9INGnPQy1N01F9CIYlF_qTMg5SuJYrsPL92slz0SnfJ2wbYC0usJoR8hfgu8UmH9lL"
    "UWZimH3OAhA0"
)
PULSE_ADDRESS_OF_VECTORS_V1 = (
    "pulses?v=1&A=0+0%0A0+0&B=1+0%0A0+1&pulses=2+0%3B+0+1%3B+-1+-1&x0=1+-1&step=2&width=1&A1=0+0%3B+0+0&weight=2+0%3B"
    "+0+1&omega=3&forcing=0.5+0&shape=triangle&system=Time-varying+stiffness"
)
EXERCISE_ADDRESS_V1 = "lesson?v=1&n=4&seed=902"
RELOAD_RECORD_OF_EVERY_PAGE_V2 = (
    r'{"draft": {"assignment": [true, null], "c": "0", "cells": [["0", "3", "5", "0", "1"], ["3", "0", "1", "0", '
    r'"2"], ["5", "1", "0", "0", "3"]], "in_boxes": false, "labels": null, "texts": {"B": "0 0 0", '
    r'"N": "0 3 5\n3 0 1\n5 1 0", "gamma": "1 2 3"}, "typed": false, '
    r'"warnings": ["Not used: \u201climit\u201d (line 3). Only N, B, gamma, c, labels, maximize, '
    r'fixed and forbidden make the problem. Rename what belongs to it, and remove the rest."]}, '
    r'"entries": {"gap": 0.25, "lesson_X": [1.6, 2.6, 1.8], "lesson_centre": [0.95, 1.3, 3.75], "lesson_circle": 0, '
    r'"lesson_circle_0": "Yes, stop", "lesson_hexagon": 0, "lesson_hexagon_0": "Yes, stop", "lesson_lines": 1, '
    r'"lesson_n": 15, "lesson_point": [1.6, 2.1, 2.3], "lesson_rounded": "123", "lesson_seed": 902, '
    r'"lesson_shift": 10, "lesson_size": 4, "lesson_solid": 0, "lesson_solid_0": "Yes, stop", '
    r'"lesson_sorted_3": "123", "lesson_turn": 3, "method": "enumerate", "pulse_A": "0 0\n0 0", '
    r'"pulse_A1": "0 0; 0 0", "pulse_B": "1 0\n0 1", "pulse_forcing": "0.5 0", "pulse_omega": "3", '
    r'"pulse_pulses": "2 0; 0 1; -1 -1", "pulse_shape": "triangle", "pulse_step": "2", '
    r'"pulse_system": "Time-varying stiffness", "pulse_weight": "2 0; 0 1", "pulse_width": "1", "pulse_x0": "1 -1", '
    r'"rotor_Acceptable residual_0": "0.125", "rotor_Acceptable residual_0.5": "0.5", '
    r'"rotor_Hub angle (\u00b0)_0": "180", "rotor_Hub unbalance_0": "3", "rotor_angle_": -1, '
    r'"rotor_angle_45fbe19e0b7b8320": 3, "rotor_arm_": 2, "rotor_arm_45fbe19e0b7b8320": 2, "rotor_locks_": "", '
    r'"rotor_locks_45fbe19e0b7b8320": "1 = 007\n3 = 020", "rotor_mass_": 1, "rotor_mass_45fbe19e0b7b8320": 1, '
    r'"rotor_seconds": 9.0, "rotor_serial_": 0, "rotor_serial_45fbe19e0b7b8320": 0, "seed": 11, '
    r'"seriation_kind_": "", "seriation_kind_d9888007ecb0daa0": "counts", "seriation_seconds": 6.0, "start": "3 2 1", '
    r'"step": "Your turn", "steps": 7, "time_limit": 25.0, "variant": "away", "workers": 2}, "example": null, '
    r'"files": {"rotor": ["blades.csv", '
    r'"dGFnLG0scixhdAowMDcsOSwxLDAKMDEyLDUsMiw2MAowMjAsNywyLDE4MAowMzEsNSwzLDI0MAo=", "45fbe19e0b7b8320"], '
    r'"seriation": ["finds.csv", "LHAscQphLDIsMApiLDAsNApjLDMsMwo=", "d9888007ecb0daa0"]}, "requests": {"fixed": [], '
    r'"forbidden": [], "maximize": true}, "version": 2}'
)
RELOAD_RECORD_OF_TWO_MATRICES_V2 = (
    r'{"draft": {"assignment": [false, null], "c": "0", "cells": null, "in_boxes": true, "labels": null, '
    r'"texts": {"A": "0 4 1\n4 0 2\n1 2 0", "C": "[0 1 0; 0 0 2; 4 0 0]", "D": "0 3 1\n3 0 5\n1 5 0"}, '
    r'"typed": true}, "entries": {"gap": 0.0, "method": "auto", "seed": 0, "start": "", "steps": 12, '
    r'"time_limit": 30.0, "variant": "paper", "workers": 1}, "example": null, "files": {}, "requests": {"fixed": [[2, '
    r'0.0, 0.0, 1.0]], "forbidden": [[1, 0.0, 0.0, 1.0]], "maximize": false}, "version": 2}'
)

# What those samples hold.
VECTORS = permqp.Problem(
    np.diag([1, 2, 3, 4, 5, 6]),
    [1, 0, 0, -1, 0.5, 0],
    [[1, 0], [0, 2], [3, 1]],
    4,
    labels=["=a", "β", "c, d"],
    maximize=True,
    fixed={2: [0, 2]},
    forbidden={1: [[3, 1]]},
)
FIT = permqp.models.least_squares(
    [[2, 1, 0], [1, 3, 1], [0, 1, 2], [1, 0, 1]],
    [7, 8, 5, 6],
    [1, 2, 3],
    labels=["left", "middle", "right"],
    maximize=True,
    fixed={0: 2},
    forbidden={1: [3]},
)
LABELLED = permqp.Problem(
    [[2, 1, 0], [0, 3, 0], [0, 0, 0.1]], [1, -1, 1e-7], [5, 7, 7], -4, labels=["north", "β", "007"]
)
CONSTRAINED = permqp.Problem(
    np.diag([0, 0, 1]), [1, 10, 100], [1, 2, 3], 4, labels="abc", maximize=True, fixed={0: 2}, forbidden={2: [2, 3]}
)
ASSIGNMENT = permqp.models.assignment([[0, 1], [0, 0]], [[0, 5], [3, 0]], [[0, 1], [0, 0]])
TEMPLATE = permqp.Problem(
    [[4, 1, 0], [1, 3, -1], [0, -1, 5]], [-20, -3, -18], [1, 2, 3], labels=["left", "middle", "right"]
)
PULSE_BOXES = ("Time-varying stiffness", "triangle", "2 0; 0 1; -1 -1", "0 0; 0 0", "2 0; 0 1", "0.5 0", "3")
# Each slot adds K/2 + (1, 0) to x, so at best x is (1, −1), (1.5, −1.5) and (2.5, −1) at the samples. W = diag(2, 1).
LEAST_J_OF_VECTORS = 23.25
EXERCISE_NUMBERS = ("2 0 1 1 0 4 0 0 1 0 3 1 1 0 1 3", "−3 −20 2 0", "(3, 4, 2, 1)")  # N, B and the start

# F is the number whose digits are X, read backwards: F(1, 2, 3) = 321.
DIGITS = permqp.Problem(np.zeros((3, 3)), [1, 10, 100], [1, 2, 3])
DIGITS_TEXT = "N = [0 0 0; 0 0 0; 0 0 0]; B = [1 10 100]; gamma = [1 2 3]"


def printed_json(name, *flags, stdin):
    return json.loads(command(name, "-", "--json", *flags, stdin=stdin))


def shows_numbers(page, *runs):
    """Each run of numbers stands on the page, however it is spaced."""
    for run in runs:
        expect(page.locator("body")).to_contain_text(run, use_inner_text=True)


@pytest.mark.parametrize("module", EXPORTS)
def test_exported_names(module):
    found = pkgutil.resolve_name(module)
    for name in EXPORTS[module].split():
        assert name in found.__all__
        assert hasattr(found, name)


@pytest.mark.parametrize("name", CALLS)
def test_released_calls_still_fit(name):
    by_position, by_keyword = CALLS[name]
    released = by_position | by_keyword
    signature = inspect.signature(pkgutil.resolve_name(name))
    parameters = signature.parameters
    assert list(parameters)[: len(by_position)] == list(by_position)
    for parameter in by_position:
        assert parameters[parameter].kind is inspect.Parameter.POSITIONAL_OR_KEYWORD
    for parameter, default in released.items():
        if default is not REQUIRED:
            assert parameters[parameter].default == default
    required = {parameter: None for parameter, default in released.items() if default is REQUIRED}
    signature.bind(**required)  # nothing new is required
    signature.bind(**released)


def test_replace_makes_a_changed_copy():
    problem = dataclasses.replace(DIGITS, labels="abc", forbidden={2: [1]}, notes=["n"], warnings=["w"])
    changed = dataclasses.replace(problem, c=1000, maximize=True, fixed={0: 2})
    assert (problem.c, problem.maximize, dict(problem.fixed)) == (0, False, {})
    assert (changed.c, changed.maximize, dict(changed.fixed)) == (1000, True, {0: 2})
    assert (changed.labels, changed.notes, changed.warnings) == (("a", "b", "c"), ("n",), ("w",))
    assert list(changed.forbidden[2]) == [1]
    assert permqp.solve(changed).fun == 1312
    assert dataclasses.replace(PAIR, N=np.eye(2), B=[0, 1], gamma=[1, 2]).value([1, 2]) == 11
    with pytest.raises(permqp.InputError):
        dataclasses.replace(PAIR, B=[1, 2, 3])


def test_replace_keeps_the_form_of_a_problem():
    fit = permqp.solve(dataclasses.replace(FIT, forbidden={}))
    assert (fit.x.tolist(), fit.fun, fit.residual.tolist()) == ([2, 3, 1], 25, [0, 4, 0, -3])
    pair = permqp.solve(dataclasses.replace(ASSIGNMENT, maximize=True))
    assert (pair.permutation, pair.fun) == ((1, 2), 5)


def test_a_problem_keeps_its_own_data():
    B = np.array([1.0, -1.0])
    problem = permqp.Problem([[2, 1], [1, 3]], B, [5, 7], 4)
    B[0] = 100
    assert problem == PAIR
    assert hash(problem) == hash(PAIR)
    assert problem.labels is None
    for array in (problem.N, problem.B, problem.gamma):
        assert not array.flags.writeable


def test_pandas_input_is_matched_by_label():
    N = pd.DataFrame([[1, 2], [3, 0]], index=["a", "b"], columns=["b", "a"])
    problem = permqp.Problem(N, pd.Series({"b": -1, "a": 1}), [5, 7])
    assert problem == permqp.Problem([[2, 1], [0, 3]], [1, -1], [5, 7], labels=["a", "b"])
    assert problem.warnings == ()
    unrelated = permqp.Problem(N, pd.Series({"y": -1, "x": 1}), [5, 7])
    assert unrelated.B.tolist() == [-1, 1]
    assert unrelated.warnings
    with pytest.raises(permqp.InputError):
        permqp.Problem(N, pd.Series({"a": 1, "x": -1}), [5, 7])


def test_constraints_that_cannot_be_met_are_refused():
    with pytest.raises(permqp.InputError):
        dataclasses.replace(PAIR, fixed={0: 5, 1: 5})
    with pytest.raises(permqp.InputError):
        dataclasses.replace(PAIR, fixed={0: 6})


def test_constraints_on_vectors():
    # With (0, 2) last, F is 45 or 60, and 60 is forbidden.
    result = permqp.solve(VECTORS, best=2)
    assert (result.x.tolist(), result.perm.tolist(), result.fun) == ([[3, 1], [1, 0], [0, 2]], [2, 0, 1], 45)
    assert len(result.alternatives) == 1
    assert VECTORS.n == 3
    assert VECTORS.value([[1, 0], [3, 1], [0, 2]]) == 60


def test_the_other_forms_take_the_options_of_a_problem():
    options = {"maximize": True, "labels": ["a", "b"], "notes": ["n"], "warnings": ["w"]}
    fit = permqp.models.least_squares([[1, 2], [0, 1]], [5, 1], [1, 2], fixed={0: 2}, forbidden={1: [2]}, **options)
    first = ASSIGNMENT.gamma[0]
    matrices = ([[0, 1], [0, 0]], [[0, 3], [5, 0]])
    pair = permqp.models.assignment(*matrices, fixed={0: first}, forbidden={1: [first]}, **options)
    for problem in (fit, pair):
        assert (problem.maximize, problem.labels, problem.warnings) == (True, ("a", "b"), ("w",))
        assert "n" in problem.notes
        assert (list(problem.fixed), list(problem.forbidden)) == ([0], [1])
    result = permqp.solve(pair)
    assert (result.permutation, result.alternatives[0].permutation, result.fun) == ((1, 2), (1, 2), 3)


def test_the_fields_that_a_plain_result_leaves_empty():
    result = permqp.solve(PAIR)
    assert (result.residual, result.permutation, result.warnings) == (None, None, ())
    assert result.upper_bound == 249
    (only,) = result.alternatives
    assert (only.x.tolist(), only.perm.tolist(), only.fun, only.permutation) == ([7, 5], [1, 0], 249, None)
    assert "-269" in str(permqp.solve(-PAIR))  # with the ASCII minus


def test_the_fields_of_a_progress():
    heard = []
    result = permqp.solve(dataclasses.replace(DIGITS, fixed={0: 1}), callback=heard.append)
    for progress in (*heard, *result.trace.progress):
        assert isinstance(progress, permqp.Progress)
        assert isinstance(progress.phase, str)
        assert min(progress.work, progress.elapsed) >= 0
        assert progress.lower_bound - 1e-9 <= 231 <= progress.upper_bound
        assert progress.fun == progress.upper_bound
        assert progress.gap == progress.upper_bound - progress.lower_bound
        assert 0 <= progress.gap_share <= 1
        assert progress.tree is None
        assert hasattr(progress, "x")
    assert result.trace.progress[-1].average == pytest.approx((231 + 321) / 2)


def test_the_arrays_of_a_tree():
    problem = permqp.models.generate(40, where="inside")
    tree = permqp.solve(problem, method="branch", work_limit=3).trace.progress[-1].tree
    assert tree.depth.min() == 1
    assert tree.start.min() >= 0
    assert (tree.start + tree.width).max() <= 1 + 1e-9
    assert set(tree.position.tolist()) <= set(range(40))
    assert set(tree.value.tolist()) <= set(problem.gamma.tolist())
    assert 0 <= tree.open.min() <= tree.open.max() <= 1


def test_the_trace_of_a_maximum_is_that_of_the_users_function():
    # This is test_the_fields_of_a_trace, turned over.
    trace = permqp.solve(dataclasses.replace(-PAIR, maximize=True)).trace
    step = trace.steps[0]
    assert np.hstack([step.F, step.G, step.phi]) == pytest.approx([-269, -35, -51, 32])
    assert (trace.relaxation.F, trace.relaxation.curvature) == pytest.approx((-249, -1.5))
    assert (trace.levels[0].theta, trace.progress[-1].fun) == pytest.approx((-249, -249))


@pytest.mark.parametrize("method", ["auto", "ranking", "shifted-ranking", "branch", "tabu"])
def test_the_json_of_solve_with_each_method(method):
    fields = printed_json("solve", "--method", method, stdin=DIGITS_TEXT)
    assert set(fields) >= set(SOLVE_KEYS.split())
    assert (fields["x"], fields["perm"], fields["fun"], fields["upper_bound"]) == ([3, 2, 1], [2, 1, 0], 123, 123)
    assert method in ("auto", fields["method"])
    assert (fields["maximize"], fields["permutation"], fields["residual"]) == (False, None, None)
    (only,) = fields["alternatives"]
    assert set(only) >= set(ANSWER_KEYS.split())


def test_the_flags_of_solve_change_the_answer():
    fields = printed_json("solve", "--maximize", "--forbid", "3=3", "--forbid", "1=1", "--best", 2, stdin=DIGITS_TEXT)
    assert fields["maximize"] is True
    assert [(other["x"], other["perm"], other["fun"]) for other in fields["alternatives"]] == [
        ([3, 1, 2], [2, 0, 1], 213),
        ([2, 3, 1], [1, 2, 0], 132),
    ]
    assert printed_json("solve", "--fix", "1=2", "--fix", "2=1", stdin=DIGITS_TEXT)["fun"] == 312
    # The file forbids 3 at position 1, so 1 is left for it.
    assert printed_json("solve", "--fix", "2=2", stdin=f"{DIGITS_TEXT}; forbidden = [1 3]")["fun"] == 321


def test_the_json_of_the_other_forms():
    fit = printed_json("solve", stdin=SAVED_FIT_V2)
    assert (fit["x"], fit["fun"], fit["residual"]) == ([2, 1, 3], 9, [-2, 0, 2, -1])
    assert (fit["labels"], fit["maximize"]) == (["left", "middle", "right"], True)
    qaplib = printed_json("solve", stdin="2\n\n0 1\n0 0\n\n0 5\n3 0\n")
    assert (qaplib["permutation"], qaplib["alternatives"][0]["permutation"], qaplib["fun"]) == ([2, 1], [2, 1], 3)


def test_the_gap_flag_stops_early():
    problem = permqp.models.generate(6, where="inside")
    text = json.dumps({"N": problem.N.tolist(), "B": problem.B.tolist(), "gamma": problem.gamma.tolist()})
    fields = printed_json("solve", "--method", "enumerate", "--gap", 1e9, stdin=text)
    assert fields["status"] == "gap_limit"
    assert fields["lower_bound"] <= least(problem) <= fields["upper_bound"]


def test_the_json_of_rotor_with_even_slots(tmp_path):
    # The slots are opposite, in spite of the column of angles. As listed, the heavy blade adds to the hub.
    (path := tmp_path / "blades.csv").write_text("serial,moment,angle\n007,3,0\n012,1,90\n")
    fields = json.loads(command("rotor", path, "--json", "--angle", "none", "--hub", 5, 0))
    assert set(fields) >= set(ROTOR_KEYS.split())
    assert (fields["slots"], fields["angles"], fields["status"]) == (["012", "007"], [0, 180], "optimal")
    assert (fields["unbalance"], fields["unbalance_before"]) == pytest.approx((3, 7))


def test_the_json_of_seriate(tmp_path):
    # a and c are alike, and so are c and b. As given, 2-SUM = 3·2² + 1·1².
    (path := tmp_path / "alike.csv").write_text(",a,b,c\na,9,0,3\nb,0,9,1\nc,3,1,9\n")
    fields = json.loads(command("seriate", path, "--json", "--kind", "similarity"))
    assert set(fields) >= set(SERIATE_KEYS.split())
    assert fields["order"] in (["a", "c", "b"], ["b", "c", "a"])
    assert (fields["two_sum"], fields["two_sum_given"], fields["two_sum_spectral"]) == pytest.approx((4, 13, 4))


def test_rotor_and_seriate_print_text_by_default():
    assert "0017" in command("rotor", "-", stdin="serial,moment\n0017,3\n0020,1\n")
    assert "north" in command("seriate", "-", stdin="source,target\nnorth,south\nsouth,east\n")


@pytest.mark.parametrize(("name", "seconds"), [("solve", 60), ("rotor", 4), ("seriate", 10)])
def test_default_time_limits_and_exit_codes(name, seconds, tmp_path):
    assert re.search(rf"default:\s+{seconds}\b", command(name, "-h"))
    assert command(name, tmp_path / "absent.csv", "--json", code=2) == ""


def test_the_app_listens_on_loopback_and_admits_each_origin_given(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    origins = ["https://one.localhost", "https://two.localhost"]
    flags = ["--no-browser", "--port", str(port), "--origin", origins[0], "--origin", origins[1]]
    handshake = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": base64.b64encode(bytes(16)).decode(),
    }
    with psutil.Popen([sys.executable, "-m", "permqp", "app", *flags], cwd=tmp_path) as process:
        try:
            listening = []
            while not listening:
                time.sleep(0.1)
                assert process.poll() is None
                listening = [held.laddr for held in process.net_connections() if held.status == psutil.CONN_LISTEN]
            assert listening == [("127.0.0.1", port)]
            for origin in origins:
                with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
                    connection.request("GET", "/_stcore/stream", headers=handshake | {"Origin": origin})
                    assert connection.getresponse().status == http.client.SWITCHING_PROTOCOLS
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        pytest.param(SAVED_VECTORS_V2.encode(), VECTORS, id="vectors.json"),
        pytest.param(SAVED_FIT_V2.encode(), FIT, id="fit.json"),
        pytest.param(SAVED_ASSIGNMENT_V1.encode(), ASSIGNMENT, id="assignment.json"),
        pytest.param(SAVED_LABELLED_CSV.encode(), LABELLED, id="labelled.csv"),
        pytest.param(SAVED_CONSTRAINED_CSV.encode(), CONSTRAINED, id="constrained.csv"),
        pytest.param(SAVED_VECTORS_CSV.encode(), VECTORS, id="vectors.csv"),
        pytest.param(SAVED_FIT_CSV.encode(), FIT, id="fit.csv"),
        pytest.param(SAVED_ASSIGNMENT_CSV.encode(), ASSIGNMENT, id="assignment.csv"),
        pytest.param(base64.b64decode(SAVED_TEMPLATE_XLSX), TEMPLATE, id="template.xlsx"),
    ],
)
def test_saved_problems_open_whole(content, problem, tmp_path):
    path = tmp_path / "saved"
    path.write_bytes(content)
    loaded = permqp.load(path)
    assert loaded == problem
    assert loaded.warnings == ()


@pytest.mark.parametrize(
    ("link", "problem", "answer"),
    [
        pytest.param(SHARE_LINK_OF_LABELS_V1, LABELLED, "X = (7, 5, 7)", id="labels"),
        pytest.param(SHARE_LINK_OF_A_FIT_V2, FIT, "largest F = 9", id="fit"),
        pytest.param(SHARE_LINK_OF_VECTORS_V2, VECTORS, "largest F = 45", id="vectors"),
    ],
)
def test_share_links_open_whole(visit, link, problem, answer):
    page = visit(link)
    says(page, answer)
    page.get_by_role("tab", name="Save and share").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Problem (JSON)").click()
    assert permqp.load(download.value.path()) == problem


def test_pulse_address_of_vectors_v1(visit):
    page = visit(PULSE_ADDRESS_OF_VECTORS_V1)
    says(page, f"J = {LEAST_J_OF_VECTORS}")
    holds(page, *PULSE_BOXES)


def test_another_exercise_address_v1(visit):
    shows_numbers(visit(EXERCISE_ADDRESS_V1), *EXERCISE_NUMBERS)


def test_reload_record_of_every_page_v2(visit):
    page = reloaded_with(visit, RELOAD_RECORD_OF_EVERY_PAGE_V2)
    # A = uuᵀ with u = (1, 2, 3), so the largest F is 2(6·5 + 3·3 + 2·1). The file also had a part named "limit".
    says(page, "p = (2, 3, 1)", "largest F = 82", "“limit”")
    page.get_by_text("More options").click()
    holds(page, "Enumeration", "Away steps", "25", "7", "3 2 1", "0.25", "11")

    page.get_by_role("link", name="Pulses").click()
    says(page, f"J = {LEAST_J_OF_VECTORS}")
    holds(page, *PULSE_BOXES)

    # The hub and the locked pair leave 8 at 180°, and the other pair 5 at 60°.
    page.get_by_role("link", name="Rotor").click()
    says(page, "Unbalance 7 at 142°", "blades.csv")
    holds(page, "tag", "m", "r", "at", "3", "180", "0.125", "9", "1 = 007\n3 = 020")

    # As counts, c has half in common with each of a and b, which have nothing in common.
    page.get_by_role("link", name="Seriation").click()
    says(page, "2-SUM 1 ", "finds.csv")
    expect(page.get_by_role("radio", name="Counts")).to_be_checked()
    holds(page, "6")

    page.get_by_role("link", name="Lesson").click()
    shows_numbers(page, *EXERCISE_NUMBERS)


def test_reload_record_of_two_matrices_v2(visit):
    page = reloaded_with(visit, RELOAD_RECORD_OF_TWO_MATRICES_V2)
    # With p(2) = 3 fixed, F is 36 or 57. Without constraints it would be 30.
    says(page, "p = (1, 3, 2)", "F = 36", "p(2) = 3", "p(1) ≠ 3")
    page.get_by_role("radio", name="Type").click()
    holds(page, "0 4 1\n4 0 2\n1 2 0", "0 3 1\n3 0 5\n1 5 0", "[0 1 0; 0 0 2; 4 0 0]")


# Added with the working, and with version 2 of the exercise address.
@pytest.mark.parametrize(
    ("query", "data", "start"),
    [
        ("n=3&kind=plain", "N 3 −2 0 −2 1 −1 0 −1 5 B 10 0 −6", "(2, 1, 3)"),
        ("n=3&kind=inside", "N 5 0 0 0 1 1 0 1 5 B 0 7 −7", "(1, 4, 2)"),
        ("n=3&kind=repeated", "N 2 0 0 0 1 1 0 1 4 B 16 0 −10", "(3, 1, 1)"),
        ("n=4&kind=ties", "N 1 −2 0 −1 −2 1 0 0 0 0 5 1 −1 0 1 5 B 3 0 −13 −6", "(1, 2, 4, 3)"),
        ("n=4&kind=shift", "N 0 1 0 −1 1 0 2 1 0 2 −1 −1 −1 1 −1 1 B 0 −22 12 −26", "(1, 2, 4, 3)"),
    ],
)
def test_exercise_address_v2(visit, query, data, start):
    shows_numbers(visit(f"lesson?v=2&{query}&seed=17"), data, start)


def test_the_working():
    problem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7], 0.5)
    working = permqp.explain(problem=problem, start=[5, 7], steps=2)
    assert (working.x, working.fun) == ((7, 5), 245.5)
    assert all(isinstance(view, str) for view in (str(working), working.html(), working.latex()))
    keys = {"shift", "Y", "G", "F_Y", "case", "curvature", "levels", "x", "fun"}
    assert keys <= set(json.loads(working.json()))
    flags = ["--format", "json", "--start", "5 7", "--steps", 1, "--maximize", "--fix", "1=5", "--forbid", "2=5"]
    printed = json.loads(command("explain", "-", *flags, stdin="N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]"))
    assert (printed["x"], printed["fun"]) == (["5", "7"], "265")
    assert {"delta", "theta", "bound", "vertices"} <= set(printed["levels"][0])


def test_sheets_of_exercises(tmp_path):
    files = ["--output", tmp_path / "sheets.html", "--key", tmp_path / "key.html"]
    command("exercises", "--n", 3, "--count", 18, "--seed", 0, "--kind", "inside", *files)
    assert "B = (0, 7, −7)" in (tmp_path / "sheets.html").read_text("utf-8")  # the address above, with seed 17
    assert "seed=17" in (tmp_path / "key.html").read_text("utf-8")


# Added with the lesson in one file.
STEP_NAMES = (
    "too-many points formula bowl gradient sorting step frank-wolfe edge test rounding tangent levels proof saddle "
    "shift inside which-edge no-slope solid branching recipe your-turn"
)


def test_names_of_the_lessons_steps(visit):
    page = visit("lesson")
    lesson = page.url.partition("?")[0]
    for name in STEP_NAMES.split():
        page.goto(f"{lesson}?step={name}")
        says(page, "Next")
        page.wait_for_selector(".main-svg")
        assert f"step={name}" in page.url
        expect(page.get_by_role("alert")).to_have_count(0)


def test_a_frame_beside_a_share_link(visit):
    says(visit(f"{SHARE_LINK_V1}&frame=0"), "Each vertex of the polytope")


def test_films_for_notebooks_and_files(tmp_path):
    problem = permqp.Problem([[2, 1], [1, 3]], [1, -1], [5, 7])
    film = permqp.animate(problem=problem, result=permqp.solve(problem))
    film.save(path=tmp_path / "run.html")
    assert "<iframe" in permqp.animate(problem)._repr_html_()
    command("solve", "-", "--html", tmp_path / "same.html", stdin="N = [2 1; 1 3]; B = [1 -1]; gamma = [5 7]")
    assert (tmp_path / "same.html").read_bytes() == (tmp_path / "run.html").read_bytes()


def test_the_lesson_in_one_file(tmp_path):
    command("lesson", "--output", tmp_path / "lesson.html")
    assert "Too many orders" in (tmp_path / "lesson.html").read_text("utf-8")


def test_a_search_resumes():
    problem = permqp.Problem([[2, 1, 0], [1, 3, 1], [0, 1, 1]], [1, -1, 0], [5, 7, 9])
    earlier = permqp.solve(problem, work_limit=0)
    assert (earlier.status, permqp.solve(problem, resume=earlier).status) == ("work_limit", "optimal")


# Added with version 1 of the certificate. Each was written by permqp, byte for byte; the first uses every rule.
CERTIFICATE_V1 = """{
 "format": "permqp-certificate",
 "version": 1,
 "x": ["1", "3", "2", "5", "4"],
 "fun": "11",
 "problem": {
  "N": [
   ["2", "0", "-2", "0", "0"],
   ["0", "5", "0", "0", "-5"],
   ["-2", "0", "2", "0", "0"],
   ["0", "0", "0", "4", "-4"],
   ["0", "-5", "0", "-4", "9"]
  ],
  "B": ["0", "0", "0", "0", "0"],
  "gamma": ["1", "2", "3", "4", "5"],
  "c": "0"
 },
 "proof": [
  "place 4 2",
  "prices 1959902830192e-12 1959902830192e-12 1959902830192e-12 1959902830192e-12 3000000000000e-12 3000000000\
000e-12 3000000000000e-12 887970849057e-11 300000000000e-11 300000000000e-11 887970849057e-11",
  "place 4 3",
  "prices -115146946108e-12 4942619450034e-12 -115146946108e-12 3942368964546e-12 1499823874114e-12 4000176177\
944e-12 1499823874114e-12 933857850209e-11 933853794138e-11 258548576843e-11 258552635598e-11",
  "place 0 1",
  "place 2 0",
  "place 1 2",
  "place 3 4",
  "place 1 4",
  "place 3 2",
  "permute 2 1 0 3",
  "mirror 0 1 2 3 4",
  "place 4 0",
  "prices 195990283019e-11 195990283019e-11 195990283019e-11 195990283019e-11 3500000000000e-12 3500000000000e\
-12 3500000000000e-12 -2533019433962e-11 -925000000000e-11 1075000000000e-11 1466980566038e-11",
  "mirror 0 1 2 3 4"
 ]
}
"""
PACKED_CERTIFICATE_V1 = base64.b64decode(
    "H4sIAAAAAAAAA31Qu27DMAzc/RUC57glRcqyuvU70gyyIxcG4jh1nCJokH+vHkHRLl0o8nh3JHWrFAzzMvkVXhScwjJ9nOo+LOs4jL1fA2wi4T"
    "Ms53E+Rgal8hqTLSBsFNBP0E8Gdqk7XBIRLD9LFp+WuTuEKWK3Sil4TeKYRIesw6hLT/bIDuqPOZdsF/HchC5Pl98zFbz7afL/raXg4LtwOGeO"
    "T50uhT6Ftwty95gNk7+O0/gVInFdLiFj8YO6cb8P6bDttqyUjeNW98eN8/A4LBZjH85Ki0WRVoshbENNWhGj1caxtI00BWmtblBYtDixBbKM7F"
    "xLiG2RiUNC22hiXRjELjYtk0aTEWcR2eiGhItvba0VNo1haxOFVK3JGDQtGucwIySoMfqQEaGEQKV21b36BnPpxtQSAgAA"
)


def test_certificate_v1(tmp_path):
    (path := tmp_path / "proof.json").write_text(CERTIFICATE_V1)
    # The links weigh 2, 5 and 4, and each can have the length 1.
    proved = permqp.verify(path=path)
    assert (proved.x.tolist(), proved.fun) == ([1, 3, 2, 5, 4], 11)
    digest = "1b5d827a6e02bddfc63d91d376ed81af546507f132bc82f2b1ff57fda2b46faf"
    assert digest in command("verify", path, "--time-limit", 60, "--checker", tmp_path / "check.py")
    for checker in (tmp_path / "check.py", Path(permqp.__file__).parent / "certificate/check.py"):
        assert digest in subprocess.check_output([sys.executable, "-I", "-S", checker, path], text=True)
    path.write_text(CERTIFICATE_V1.replace('"fun": "11"', '"fun": "10"'))
    command("verify", path, code=1)
    path.write_text(SAVED_JSON_V1)
    command("verify", path, code=2)


def test_packed_certificate_v1(tmp_path):
    (path := tmp_path / "proof.json.gz").write_bytes(PACKED_CERTIFICATE_V1)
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


def test_a_title_on_the_sheets_and_the_labels_of_a_result():
    assert "Group 2" in command("exercises", "--count", 1, "--title", "Group 2")
    assert permqp.solve(dataclasses.replace(PAIR, labels="ab")).labels == ("a", "b")
