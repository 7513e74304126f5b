"""The public names, and how each is called."""

import inspect
import pkgutil

import pytest

# The parameters that may be given by position, then those given only by keyword. All may be given by keyword.
# Parameters that have defaults may be added.
REQUIRED = inspect.Parameter.empty
CALLS = {
    "permqp:Problem": (
        {"N": REQUIRED, "B": REQUIRED, "gamma": REQUIRED, "c": 0.0},
        {
            "maximize": False,
            "fixed": None,
            "forbidden": None,
            "labels": None,
            "notes": (),
            "warnings": (),
            "one_vector": False,
        },
    ),
    "permqp:Problem.value": ({"self": REQUIRED, "x": REQUIRED}, {}),
    "permqp:animate": ({"problem": REQUIRED, "result": None}, {}),
    "permqp:certify": (
        {"problem": REQUIRED, "result": REQUIRED, "path": REQUIRED},
        {"time_limit": 60.0, "callback": None},
    ),
    "permqp:explain": ({"problem": REQUIRED, "start": None, "steps": 2}, {}),
    "permqp:verify": ({"path": REQUIRED, "problem": None}, {"time_limit": 600.0}),
    "permqp:sensitivity": ({"problem": REQUIRED}, {"time_limit": 60.0, "callback": None}),
    "permqp:parametric": (
        {"problem": REQUIRED, "N": None, "B": None},
        {"t": REQUIRED, "time_limit": 60.0, "callback": None},
    ),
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
            "resume": None,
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
    "permqp": (
        "Alternative Certified InputError NotCertified ParametricPath Problem Progress Result Sensitivity Status "
        "TreeTop animate certify explain figures load models parametric sensitivity solve verify"
    ),
    "permqp.models": "assignment generate least_squares pulse_problem",
    "permqp.figures": "animation_html bounds_figure gap_figure path_figure",
}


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
