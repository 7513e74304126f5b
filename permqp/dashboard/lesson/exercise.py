"""The boxes that choose an exercise."""

from dataclasses import replace
from typing import Any

import streamlit as st

from permqp.dashboard.lesson import progress
from permqp.dashboard.widgets.fields import field
from permqp.exercises.dealing import KINDS, SIZES, VERSIONS

_LARGEST_IN_A_BOX = 2**53 - 1  # a browser's numbers are floats; an address holds longer ones
_ON_SHARING = (
    "The page’s address gives a class the same problem. The command `permqp exercises` prints a sheet for each."
)


def deal_entry() -> None:
    """The address's version stays, so that a number leads back to its problem. Only the newest has every kind."""
    deal = progress.deal()

    def tied(name: str) -> dict[str, Any]:
        def choose(value: Any) -> None:
            version = VERSIONS[-1] if name == "kind" else deal.version
            if value is not None:
                progress.choose_deal(replace(progress.deal(), version=version, **{name: value}))

        return field(f"deal_{name}", getattr(deal, name), choose)

    with st.container(horizontal=True, gap="xsmall"):
        st.segmented_control("n", SIZES, default=deal.n, required=True, **tied("n"))
        st.selectbox("Kind", list(KINDS), list(KINDS).index(deal.kind), KINDS.__getitem__, width=175, **tied("kind"))
        shown = deal.seed if deal.seed <= _LARGEST_IN_A_BOX else None
        st.number_input(
            "Problem", 0, _LARGEST_IN_A_BOX, shown, width=130, placeholder="as linked", help=_ON_SHARING, **tied("seed")
        )
