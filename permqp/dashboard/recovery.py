"""Getting back what the visitor entered on any page, valid or not, after a reload or a lost connection."""

import base64
import json
import re
from dataclasses import asdict, astuple, replace
from typing import Any

import streamlit as st

from permqp.dashboard.explore import current, view
from permqp.dashboard.explore import draft as drafts
from permqp.dashboard.explore.draft import Draft
from permqp.dashboard.explore.requests import requests_from
from permqp.dashboard.running.searches import Answer, answers, restore_answer
from permqp.dashboard.widgets.components.keep import keep
from permqp.dashboard.widgets.data_file import DataFile, data_files
from permqp.dashboard.widgets.fields import entries
from permqp.problem import Assignment
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

# Version 2 added requests and the forms without N; version 3, answers, work set aside, and lost files;
# version 4, what the visitor has said about each file; version 5, five tabs with sections in place of ten.
_VERSIONS = (1, 2, 3, 4, 5)
# Browsers store about five million characters for a site.
_MOST_BYTES = 1_000_000
_TOO_LARGE = "The problem was too large for the browser to keep. Enter it again, or choose an example."
_FILE_TOO_LARGE = "{} was too large for the browser to keep. Upload it again; its settings are still here."


def keep_entries() -> None:
    """Hand the browser's tab a record of all that was entered, and take back one that an earlier session left."""
    draft = st.session_state.get("draft")
    record = {
        "version": _VERSIONS[-1],
        "entries": entries(),
        "example": st.session_state.get("example"),
        "draft": _draft_record(draft),
        "files": _files_record(),
        "requests": asdict(current.requests()),
        "spare_cells": current.spare_cells(),
        "answers": {page: asdict(answer) for page, answer in answers().items()},
    }
    if "set_aside" in st.session_state:
        typed, asked = st.session_state["set_aside"]
        record["set_aside"] = {"draft": _draft_record(typed), "requests": asdict(asked)}
    keep(json.dumps(record, sort_keys=True), _restore)


def _draft_record(draft: Draft | None) -> dict[str, Any] | None:
    if draft is None:
        return None
    if draft.file and len(draft.file[1]) <= _MOST_BYTES:
        name, content = draft.file
        return {"file": [name, base64.b64encode(content).decode()], "answers": draft.answers}
    if draft.texts is None or len(json.dumps([draft.texts, draft.cells])) > _MOST_BYTES:
        return {"texts": None, "typed": draft.typed}
    record = {name: getattr(draft, name) for name in ("cells", "texts", "c", "labels", "typed", "in_boxes", "answers")}
    # What a file said beyond its numbers. A record may lack either key.
    if draft.problem and draft.problem.warnings:
        record["warnings"] = draft.problem.warnings
    if draft.problem and draft.problem.assignment:
        record["assignment"] = astuple(draft.problem.assignment)
    return record


def _files_record() -> dict[str, list[str | None]]:
    record = {}
    for page, file in data_files().items():
        can_be_kept = not file.refusal and len(file.content) <= _MOST_BYTES
        if file.upload:
            record[page] = [file.name, base64.b64encode(file.content).decode() if can_be_kept else None, file.upload]
    return record


def _restore(text: str) -> None:
    record = json.loads(text)
    if record["version"] not in _VERSIONS:
        return
    if record["draft"]:
        _restore_draft(record["draft"], record["example"])
    st.session_state["spare_cells"] = record.get("spare_cells", [])
    if aside := record.get("set_aside"):
        st.session_state["set_aside"] = _draft(aside["draft"]), requests_from(**aside["requests"])
    maximize = record["entries"].pop("maximise", False)  # version 1 had it here
    asked = record.get("requests", {"maximize": maximize})
    current.request(requests_from(**asked))
    entries().update(_with_answers(record["entries"]))
    if record["version"] < 5 and "tab" in entries():  # then the first tab was "steps", and the film stood above it
        view.go_to("answer" if entries()["tab"] == "steps" else entries()["tab"])
    for page, (name, content, upload) in record["files"].items():
        if content is None:
            data_files()[page] = DataFile(name, b"", upload, refusal=_FILE_TOO_LARGE.format(quoted(name)))
        else:
            data_files()[page] = DataFile(name, base64.b64decode(content), upload)
    for page, answer in record.get("answers", {}).items():
        restore_answer(page, Answer(**answer))


def _with_answers(old: dict[str, Any]) -> dict[str, Any]:
    """Up to version 3, each column of a rotor, and the kind of a table, had an entry of its own."""
    new: dict[str, Any] = {}
    for name, value in old.items():
        if not (choice := re.fullmatch(r"(rotor|seriation)_(serial|mass|arm|angle|kind)_(\w*)", name)):
            new[name] = value
        elif value != "":
            page, keyword, upload = choice.groups()
            before = {"angle": "none"} if page == "rotor" else {}  # version 1 had no angles
            new.setdefault(f"answers_{page}_{upload}", before)[keyword.replace("mass", "moment")] = value
    return new


def _restore_draft(record: dict[str, Any], example: str | None) -> None:
    if "file" not in record and record["texts"] is None:
        # A problem with no text may still fit in the address. If there is typed text, the address may be older.
        if "p" in st.query_params and not record.get("typed"):
            return
        st.query_params.pop("p", None)
    current.edit(_draft(record))
    st.session_state["example"] = example


def _draft(record: dict[str, Any]) -> Draft:
    if "file" in record:
        name, content = record["file"]
        return drafts.from_file(name, base64.b64decode(content), record["answers"])
    if record["texts"] is None:
        return Draft(None, InputError(_TOO_LARGE))
    warnings = record.pop("warnings", ())
    assignment = record.pop("assignment", None)
    if record["labels"]:
        record["labels"] = tuple(record["labels"])
    entered = Draft(None, **record)
    read_again = drafts.with_constant(entered, entered.c)
    problem = read_again.problem
    if problem and (warnings or assignment):
        problem = replace(problem, warnings=warnings, assignment=Assignment(*assignment) if assignment else None)
    return replace(read_again, problem=problem, typed=entered.typed)
