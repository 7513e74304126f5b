"""What stands in the place of the answer while the problem is open: an error, a question, or boxes for its γ."""

from functools import partial

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.draft import with_answers
from permqp.dashboard.explore.requests import Requests
from permqp.dashboard.running import live
from permqp.dashboard.widgets.fields import field
from permqp.dashboard.widgets.words import plain
from permqp.formats.problems.assemble import MissingGamma
from permqp.problem.errors import Choice, InputError
from permqp.problem.notation import quoted

_WAYS_TO_GAMMA = {
    "gamma": ("γ, the numbers to put in order", "such as 1:8, or 2 3 5"),
    "choose": ("Or choose so many of the positions", "such as 4"),
}


def show_refusal(error: InputError) -> None:
    """Why nothing is solved, with the means to settle that."""
    draft = current.draft()
    is_about_the_answer = error.argument in _WAYS_TO_GAMMA.keys() & draft.answers.keys()
    if not (draft.file and (isinstance(error, MissingGamma) or is_about_the_answer)):
        live.refuse(error, lambda choice: answer_again(current.draft().answers | choice))
        return
    live.abandon()
    with st.container(key="question", border=True):
        name, _ = draft.file
        st.markdown(
            f":orange-badge[:material/help: **A question first**] &nbsp; **{plain(f'{quoted(name)}: {error}')}**"
        )
        for where, (keyword, (label, example)) in zip(st.columns(2), _WAYS_TO_GAMMA.items(), strict=True):
            text = draft.answers.get(keyword, "")
            where.text_input(
                label, text, placeholder=example, **field(f"give_{keyword}", text, partial(_given, keyword))
            )
        st.caption("Type one, and press Enter. To choose K positions is to order K ones, and zeros.")


def answer_again(answers: Choice) -> None:
    """Read the draft with these answers in the place of its own."""
    draft = current.draft()
    if draft.file and draft.problem:  # its requests may have come from an answer that is now taken back
        current.request(Requests())
    current.edit(with_answers(draft, answers))


def _given(keyword: str, text: str) -> None:
    others = {key: value for key, value in current.draft().answers.items() if key not in _WAYS_TO_GAMMA}
    answer_again(others | ({keyword: text} if text.strip() else {}))
