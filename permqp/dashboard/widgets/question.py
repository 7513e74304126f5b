"""A reader's question: the cells as they were read, with the doubtful ones marked, and a button for each choice."""

from collections.abc import Callable
from hashlib import sha256
from html import escape

import streamlit as st

from permqp.dashboard.widgets.words import plain
from permqp.formats.options import command_line, flags_of
from permqp.problem.errors import Choice, Question
from permqp.problem.notation import printable


def show_question(question: Question, choose: Callable[[Choice], None]) -> None:
    """``choose`` gets the keywords of the button that is pressed."""
    with st.container(key="question", border=True):
        st.markdown(f":orange-badge[:material/help: **A question first**] &nbsp; **{plain(str(question))}**")
        with st.container(horizontal=True):
            for words, choice in zip(question.words, question.choices, strict=True):
                # By what it answers, so that a second click cannot land on the next question.
                key = sha256(ascii([str(question), choice]).encode()).hexdigest()[:16]
                st.button(plain(words), key=f"choice_{key}", on_click=choose, args=(choice,))
        if question.cells:
            st.html(_cells_html(question))


def show_answers(answers: Choice, forget: Callable[[], None]) -> None:
    """The answers so far, as the flags of a command, and the way to take them back."""
    if answers:
        flags = flags_of({keyword: x for keyword, x in answers.items() if not isinstance(x, int)}, {})
        st.html(f"<small>Your answers: {escape(command_line(flags))}</small>")  # Markdown would spoil a copy of them
        st.button("Forget my answers", icon=":material/undo:", type="tertiary", on_click=forget)


def _cells_html(question: Question) -> str:
    lines = sorted({line for line, _ in question.cells})
    columns = sorted({column for _, column in question.cells})
    rows = ["<td></td>" + "".join(f'<th scope="col">{column}</th>' for column in columns)] if columns[1:] else []
    for line in lines:
        cells = [f'<th scope="row">{line}</th>']
        for column in columns:
            text = escape(printable(question.cells.get((line, column), "")))
            is_doubtful = not {(line, column), (line, 0), (0, column)}.isdisjoint(question.doubtful)
            cells.append(f"<td><mark>{text or '&nbsp;'}</mark></td>" if is_doubtful else f"<td>{text}</td>")
        rows.append("".join(cells))
    caption = "<caption>Some of the file, as it was read</caption>"
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="pq-cells" tabindex="0"><table>{caption}{body}</table></div>'
