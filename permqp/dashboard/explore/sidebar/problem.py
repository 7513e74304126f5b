"""The sidebar's upper half: the problem in words, and the ways to choose or edit it."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from permqp.dashboard.explore import current
from permqp.dashboard.explore.asking import answer_again
from permqp.dashboard.explore.current import leave_report, report_of
from permqp.dashboard.explore.draft import MAX_GRID, Draft, from_file, from_problem, with_constant
from permqp.dashboard.explore.sidebar.boxes import text_boxes
from permqp.dashboard.explore.sidebar.cells import grid_entry, resize_grid
from permqp.dashboard.widgets.fields import field, slot
from permqp.dashboard.widgets.question import show_answers
from permqp.dashboard.widgets.transfers import download, upload_box
from permqp.dashboard.widgets.words import plain
from permqp.formats import writing
from permqp.formats.containers.opening import FORMATS
from permqp.models.examples import EXAMPLES
from permqp.models.generate import PLACES, SPACINGS, generate
from permqp.problem import MAX_SIZE, Problem
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

_PLACE_NAMES = {"inside": "inside", "face": "on a face", "vertex": "at a vertex"}
_LAST_SEED = 10**9
_CONDITIONS = (1, 3, 10, 30, 100, 1000)
_ON_CONDITION = "The ratio of N's largest eigenvalue to its smallest: 1 gives round contours, 1000 a narrow valley."
_ON_SCALES = "Some positions weigh far more than others, as when variables are in different units."

_TEMPLATE = Problem([[4, 1, 0], [1, 3, -1], [0, -1, 5]], [-20, -3, -18], [1, 2, 3], labels=["left", "middle", "right"])


def problem_entry() -> None:
    """The chosen source's own boxes, and under them those that all sources share."""
    draft = current.draft()
    sources = {"Example": _examples, "Generate": generator_entry, "Type": text_boxes, "Upload": upload_entry}
    source = st.segmented_control(
        "Source",
        list(sources),
        default="Example",
        required=True,
        key="source",
        persist_state="session",
        label_visibility="collapsed",
        width="stretch",
    )
    show_source = sources[source or "Example"]
    with_grid = source != "Type"
    with slot():
        show_source()
    with slot():
        show_answers(draft.answers, partial(answer_again, {}))
    with slot():
        if with_grid:
            grid_entry(draft)
    _size_and_constant(draft, with_size=with_grid)
    maximize = current.requests().maximize
    st.toggle("Maximise F instead", maximize, **field("maximize", maximize, _turn_over))
    with slot():
        if draft.error and draft.error.argument == "c":
            st.error(plain(str(draft.error)))
        if "set_aside" in st.session_state and not draft.typed:
            st.button("Bring back what I typed", icon=":material/undo:", type="tertiary", on_click=current.bring_back)


def statement() -> str:
    """The task in one sentence of Markdown, in the form that it was entered in."""
    draft = current.draft()
    asked = current.requests()
    boxes = draft.texts or {}
    minimise = asked.sense.pick("Minimise", "Maximise")
    which = "the allowed" if asked.fixed or asked.forbidden else "all"
    if "D" in boxes:
        return f"**{minimise}** F = Σ A[i, j]·D[p(i), p(j)] + Σ C[i, p(i)] over {which} permutations p."
    is_least_squares = "b" in boxes or (draft.problem and draft.problem.fit)
    formula = "‖AX − b‖²" if is_least_squares else "XᵀNX + XᵀB + c"
    return f"**{minimise}** F(X) = {formula} over {which} orderings X of the numbers γ."


def _turn_over(maximize: bool) -> None:
    current.request(replace(current.requests(), maximize=maximize))


def _examples() -> None:
    name = st.session_state.get("example")
    names = list(EXAMPLES)
    st.selectbox(
        "Example",
        names,
        index=names.index(name) if name else None,
        placeholder="Your own problem",
        label_visibility="collapsed",
        **field("example", name, _example_chosen),
    )
    if name and current.posed() == EXAMPLES[name].problem:  # with other requests, it would not be true
        st.caption(EXAMPLES[name].watch_for)


def _example_chosen(name: str | None) -> None:
    if name:
        current.open_example(name)


def _size_and_constant(draft: Draft, *, with_size: bool) -> None:
    left, right = st.container(key="size_and_constant").columns(2)
    if with_size and draft.cells:
        n = len(draft.cells)
        left.number_input("n", 1, MAX_GRID, value=n, **field("n", n, resize_grid))
    right.text_input("c", draft.c, disabled=not draft.has_constant, **field("c", draft.c, _constant_typed))


def _constant_typed(c: str) -> None:
    current.edit(with_constant(replace(current.draft(), answers={}), c), refill_grid=False)


def generator_entry() -> None:
    """The generator's settings. A change to any of them opens a new problem."""
    left, right = st.columns(2)
    left.number_input("Size n", 1, MAX_SIZE, value=4, **_control("n"))
    seed = st.session_state.setdefault("generate_seed", 0)
    right.number_input("Seed", 0, _LAST_SEED, value=seed, **field("generate_seed", seed, _generate_with))
    left.selectbox(
        "Lowest point Y", PLACES, PLACES.index("face"), format_func=_PLACE_NAMES.__getitem__, **_control("where")
    )
    right.selectbox("Spacing of γ", SPACINGS, **_control("spacing"))
    st.select_slider("Conditioning of N", _CONDITIONS, value=10, help=_ON_CONDITION, **_control("condition"))
    st.checkbox("Uneven scales", help=_ON_SCALES, **_control("scales"))
    st.button("Generate", on_click=_generate_another, width="stretch", key="generate")


def _control(name: str) -> dict[str, Any]:
    return {"key": f"generate_{name}", "on_change": _generate, "persist_state": "session"}


def _generate_with(seed: int) -> None:
    st.session_state["generate_seed"] = seed
    _generate()


def _generate_another() -> None:
    _generate_with((st.session_state["generate_seed"] + 1) % (_LAST_SEED + 1))


def _generate() -> None:
    settings = {name: st.session_state[f"generate_{name}"] for name in ("n", "seed", "condition", "where", "spacing")}
    scales = "uneven" if st.session_state["generate_scales"] else "even"
    current.open_draft(from_problem(generate(**settings, scales=scales)), keep_sense=True)


def upload_entry() -> None:
    """The upload box, a word on the last file, and the templates."""
    upload_box(FORMATS, "problem", _uploaded)
    draft = current.draft()
    report = report_of("upload")
    if report and report.failed:
        st.error(plain(report.text))
    elif draft.file:
        st.caption(plain(f"{'Showing' if draft.problem else 'Asking about'} {quoted(draft.file[0])}."))
    elif report:
        st.success(plain(report.text))
    with st.popover("Templates", type="tertiary"):
        download("CSV", "template.csv", lambda: writing.problem_csv(_TEMPLATE))
        download("Excel", "template.xlsx", lambda: writing.workbook_bytes("problem", writing.problem_rows(_TEMPLATE)))
        download("JSON", "template.json", lambda: writing.problem_json(_TEMPLATE))


def _uploaded(name: str, content: bytes) -> None:
    try:
        current.open_draft(from_file(name, content, {}))
    except InputError as error:
        leave_report("upload", f"{quoted(name)} was not read, so the problem below is unchanged. {error}", failed=True)
    else:
        leave_report("upload", f"Read {quoted(name)}.")
