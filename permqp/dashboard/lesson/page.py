"""The page that walks through the method in ten minutes."""

import streamlit as st

from permqp.dashboard.lesson.slides import STEPS
from permqp.dashboard.widgets.components.player import packed, player
from permqp.dashboard.widgets.fields import entries, kept
from permqp.dashboard.widgets.still import still

_NAMES = list(STEPS)


def show() -> None:
    name = entries().setdefault("step", _NAMES[0])
    st.segmented_control(
        "Step",
        _NAMES,
        default=name,
        required=True,
        format_func=lambda name: f"{_NAMES.index(name) + 1} · {name}",
        label_visibility="collapsed",
        width="stretch",
        **kept("step"),
    )
    words, picture = st.columns([1, 2], gap="medium")
    with words, st.container(key="slide"):
        above = st.container()
        slide = STEPS[name]()
        above.subheader(name, anchor=False)
        above.markdown(slide.text)
        above.latex(slide.formula)
        st.markdown(f"**Question.** {slide.question}")
        with st.expander("Show the answer", key=f"answer_{name}"):
            st.markdown(slide.answer)
        index = _NAMES.index(name)
        with st.container(horizontal=True):
            st.button("Back", on_click=_go, args=(index - 1,), disabled=index == 0)
            st.button("Next", on_click=_go, args=(index + 1,), disabled=name == _NAMES[-1], type="primary")
    with picture:
        if "captions" in slide.figure:
            player(packed(slide.figure), key=f"lesson_{index}")
        else:
            still(slide.figure, "slide", height=540)


def _go(index: int) -> None:
    entries()["step"] = _NAMES[min(max(index, 0), len(_NAMES) - 1)]
