"""A slide's words and data as HTML."""

import re
from collections.abc import Sequence
from pathlib import Path

from permqp.figures.story.notes import matrices
from permqp.problem import Problem
from permqp.problem.notation import number, ordering
from permqp.teaching.exercises.answers import Reply, StudentQuestion
from permqp.teaching.lesson.slide import Slide
from permqp.teaching.working.html import formula_html, lines_html, sentence_html, working_styles
from permqp.teaching.working.notation import Formula, Line, Part

_VERDICTS = {"right": "Right", "wrong": "Not so", "open": "Not quite", "unread": "Not read", "shown": "Answer"}


def slide_styles() -> str:
    """The CSS for all that this module writes, and for a working's lines."""
    return working_styles() + (Path(__file__).parent / "slide.css").read_text("utf-8")


def words_html(words: Sequence[Part]) -> str:
    """A paragraph for each part."""
    paragraphs = []
    for part in words:
        if isinstance(part, Formula):
            paragraphs.append(f'<p class="pq-slide-formula">{formula_html(part.text)}</p>')
        else:
            paragraphs.append(f"<p>{_with_bold(part)}</p>")
    return f'<div class="pq-slide-words">{"".join(paragraphs)}</div>'


def statement_html(slide: Slide) -> str:
    """The slide's problem, if it has one, and its words."""
    problem = _problem_html(slide.problem) if slide.problem else ""
    return problem + words_html(slide.words)


def prompt_html(question: StudentQuestion) -> str:
    """In bold."""
    return words_html([f"**{question.prompt}**"])


def lines_so_far_html(lines: Sequence[Line]) -> str:
    """In a box that scrolls; nothing if there are none."""
    if not lines:
        return ""
    return f'<div class="pq-so-far" tabindex="0" role="group" aria-label="The working">{lines_html(lines)}</div>'


def _problem_html(problem: Problem) -> str:
    arrays = matrices({"N": problem.N, "B": problem.B[:, None]})
    rest = f"<p><b>γ</b> = {ordering(problem.gamma)}<br><b>c</b> = {number(problem.c)}</p>"
    return f'<div class="pq-slide-problem"><div class="pq-data">{arrays}</div>{rest}</div>'


def reply_html(reply: Reply) -> str:
    """With its verdict in a word, so that colour is not the only cue."""
    verdict = f'<b data-verdict="{reply.verdict}">{_VERDICTS[reply.verdict]}</b>'
    return f'<p class="pq-reply" role="status">{verdict} {sentence_html(reply.words)}</p>'


def _with_bold(sentence: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", sentence_html(sentence))
