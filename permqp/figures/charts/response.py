"""Pulse trains and the responses to them, side by side for several orders."""

from collections.abc import Mapping

import numpy as np

from permqp.figures import style
from permqp.figures.style import Spec, series
from permqp.models.pulses import PulseModel
from permqp.problem.arrays import Floats
from permqp.problem.notation import subscript

_MOST_COMPONENTS = 4
_DASHES = ("solid", "dash", "dot", "dashdot")


def response_figures(model: PulseModel, orders: Mapping[str, tuple[Floats, str]]) -> list[Spec]:
    """A figure for each title, from its ordered pulses and its colour. All share their scales."""
    states = [model.response.to(pulses)[:, :_MOST_COMPONENTS] for pulses, _ in orders.values()]
    trains = [_train(model, pulses) for pulses, _ in orders.values()]
    state_range = _span(np.array(states))
    input_range = _span(np.array([train for _, train in trains]))
    figures = []
    for (title, (_, colour)), x, (moments, u) in zip(orders.items(), states, trains, strict=True):
        figure = style.figure(
            title,
            _state_lines(model, x, colour) + _pulse_lines(moments, u),
            xaxis=style.axis("time t", showgrid=False),
            yaxis=style.axis("state x", range=state_range, domain=[0, 0.64]),
            yaxis2=style.axis("pulses u", range=input_range, domain=[0.7, 1]),
        )
        figures.append(figure)
    return figures


def _state_lines(model: PulseModel, x: Floats, colour: str) -> list[Spec]:
    """Each component of the state, with dots at the times that J is summed over."""
    times = model.response.times
    sampled = model.response.slot_starts[: model.problem.n]
    traces = []
    for k, (component, dash) in enumerate(zip(x.T, _DASHES, strict=False)):
        is_first = k == 0
        line = style.stroke(colour, 2 if is_first else 1.3, dash)
        traces.append(series(f"x{subscript(k + 1)}", times, component, **line))
        dots = {"mode": "markers", "marker": {"color": colour, "size": 6}}
        last_in_legend = {"showlegend": is_first, "legendrank": 2000}
        traces.append(series("sampled", times[sampled], component[sampled], **dots, **last_in_legend))
    return traces


def _pulse_lines(moments: Floats, u: Floats) -> list[Spec]:
    traces = []
    for k, (component, dash) in enumerate(zip(u.T, _DASHES, strict=False)):
        look = style.stroke(style.NEUTRAL, 1.3, dash) | {"yaxis": "y2", "showlegend": False}
        if k == 0:
            look |= {"fill": "tozeroy", "fillcolor": style.faded(style.NEUTRAL, 0.3)}
        traces.append(series(f"u{subscript(k + 1)}", moments, component, **look))
    return traces


def _train(model: PulseModel, pulses: Floats) -> tuple[Floats, Floats]:
    """u(t), sampled on both sides of every edge so that the jumps are upright."""
    system = model.system
    end = model.response.times[-1]
    starts = system.step * np.arange(len(pulses))
    hair = 1e-4
    within = system.width * np.concatenate([[-hair], np.linspace(hair, 1 - hair, 17), [1 + hair]])
    moments = np.unique(np.append(starts[:, None] + within, end))
    moments = moments[moments <= end]
    ages = moments[:, None] - starts
    heights = np.zeros_like(ages)
    active = (ages >= 0) & (ages <= system.width)
    heights[active] = [system.shape(age).item() for age in ages[active]]
    return moments, heights @ pulses.reshape(len(pulses), -1)


def _span(values: Floats) -> list[float]:
    room = 0.07 * float(np.ptp(values)) or 1.0
    return [float(values.min()) - room, float(values.max()) + room]
