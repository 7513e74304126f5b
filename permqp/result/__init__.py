"""What a run returns: the answer, how far it is proved, and the trace of how it was reached."""

from permqp.result.answer import (
    Alternative,
    Result,
    Status,
    groups_in,
    noise_in,
    result_html,
    whole_answer,
    written_answer,
)
from permqp.result.progress import Progress, progress_at
from permqp.result.trace import Level, Relaxation, Step, Trace
from permqp.result.tree_top import TreeTop

__all__ = [
    "Alternative",
    "Level",
    "Progress",
    "Relaxation",
    "Result",
    "Status",
    "Step",
    "Trace",
    "TreeTop",
    "groups_in",
    "noise_in",
    "progress_at",
    "result_html",
    "whole_answer",
    "written_answer",
]
