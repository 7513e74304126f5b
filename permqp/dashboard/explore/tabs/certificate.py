"""The section "Certificate"."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from permqp.certificate import Certified
from permqp.certificate.verifying import checker_text
from permqp.certificate.writing import certificate_of, check_certifiable
from permqp.dashboard.explore.tabs.solved import Solved
from permqp.dashboard.running import live
from permqp.dashboard.running.jobs import Callback
from permqp.dashboard.widgets.transfers import download
from permqp.dashboard.widgets.words import plain, show_warnings
from permqp.problem.errors import InputError, NotCertified
from permqp.problem.notation import counted

# A longer text is offered compressed.
_MOST_UNPACKED = 1_000_000
_ATTEMPT = "certificate_attempt"
_WHAT_IT_IS = (
    "**Proved** rests on our floating-point code. A **certificate** is a file that proves the optimum in exact "
    "arithmetic, and a short program of its own checks it: anyone can read that, and run it with Python alone."
)


@dataclass(frozen=True)
class _File:
    name: str
    content: bytes
    steps: int
    proved: Certified


def certificate_section(solved: Solved) -> None:
    """A button that writes the certificate; then what it proves, with the file and the checker to take away."""
    st.markdown(_WHAT_IT_IS)
    try:
        check_certifiable(solved.problem)
    except InputError as error:
        st.info(plain(str(error)))
        return
    if _ATTEMPT not in solved.kept:
        _offer(solved, "Write a certificate")
        return
    seconds = solved.options["time_limit"]
    task = partial(_written, solved, seconds)
    job = live.solved("certificate", solved.kept[_ATTEMPT], task, seconds=seconds, doing="Writing the certificate")
    if job is None:
        return
    if isinstance(job.outcome, _File):
        _show(job.outcome)
    else:
        st.warning(plain(f"{job.outcome} It has as long as “Seconds at most”, under Method and limits, gives a solve."))
        _offer(solved, "Try again")


def _offer(solved: Solved, label: str) -> None:
    def begin() -> None:
        solved.kept[_ATTEMPT] = object()  # the key of a new job

    st.button(label, key="certify", type="primary", icon=":material/verified:", on_click=begin)


def _written(solved: Solved, seconds: float, callback: Callback) -> _File | str:
    """The file, or why there is none."""
    try:
        certificate = certificate_of(solved.problem, solved.result, seconds, callback)
    except NotCertified as error:
        return str(error)
    if len(certificate.text) > _MOST_UNPACKED:
        return _File("proof.json.gz", certificate.packed(), certificate.steps, certificate.proved)
    return _File("proof.json", certificate.text.encode(), certificate.steps, certificate.proved)


def _show(file: _File) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":green-badge[:material/verified: **Certified**] &nbsp; in {counted(file.steps, 'step')}")
        download(f"Certificate ({file.name})", file.name, lambda: file.content)
        download("Checker (check.py)", "check.py", checker_text)
    show_warnings(file.proved.warnings)
    for note in file.proved.notes:
        st.markdown(plain(note))
    st.markdown(f"With both files in one folder, `python check.py {file.name}` prints:")
    with st.container(key="certified"):
        st.code(file.proved.statement, language=None, wrap_lines=True)
