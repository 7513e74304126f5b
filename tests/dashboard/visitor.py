"""The whole dashboard in Streamlit's `AppTest`, for checks of text and state. No browser is needed.

`AppTest` runs no scripts, so this stands in for our components: it holds what each was given, and sends their
events. tests/browser/ checks the scripts themselves.
"""

import html
import re
import time
from functools import partial
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from permqp.dashboard import site
from permqp.dashboard.explore import page as explore
from permqp.dashboard.running import live

ORIGIN = "http://localhost"
BOXES = ("text_input", "text_area", "number_input")
WORDS = {"markdown", "caption", "subheader", "error", "warning", "info", "success", "toast"}
CELL = re.compile(r"N row (\d+) column (\d+)|(B|gamma) entry (\d+)")


class Reply(dict):
    """A component's state, which is read by key and by attribute."""

    __getattr__ = dict.get


def script(visitor):
    from permqp.dashboard.site import main

    visitor.deliver()
    main()


def as_shown(markdown):
    unescaped = re.sub(r"\\(.)|\*\*|`|\u2060", lambda match: match[1] or "", markdown)
    return unescaped.replace("&nbsp;", " ")


def as_text(markup):
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", markup, flags=re.DOTALL))


def words_in(block):
    words = []
    for node in block:
        if node.type in WORDS:
            words.append(as_shown(node.value))
        elif node.type == "html":
            words.append(as_text(node.value))
        elif node.type == "code":
            words.append(node.value)
        elif node.type in ("button", "download_button"):
            words.append(as_shown(node.label))
    return " ".join(" ".join(words).split())


@pytest.fixture
def arrive(monkeypatch):
    """Open an address. ``stored`` is what the browser's tab holds from before a reload."""
    return partial(Visitor, monkeypatch)


class Visitor:
    """One tab of a browser. Each action returns once the page has finished solving."""

    def __init__(self, monkeypatch, address="", stored=None):
        real_download = st.download_button

        def download_button(label, make, *others, **options):
            self.downloads[label] = make
            return real_download(label, make, *others, **options)

        monkeypatch.setattr(st.components.v2, "component", lambda name, **_: self._mounting(name))
        monkeypatch.setattr(st, "download_button", download_button)
        monkeypatch.setattr(explore, "_HEAD_START_SECONDS", 0)
        monkeypatch.setattr(site, "_load_kernels_soon", lambda: None)
        self.stored = stored
        self._arrive(address)

    # The components

    def _mounting(self, name):
        def mount(key, data, **callbacks):
            self.mounted[name] = SimpleNamespace(key=key, data=data, callbacks=callbacks)
            if name != "permqp_keep":
                return
            if data["restored"]:
                self.stored = data["entries"]
            else:
                self._event = (self.mounted[name], "offer", self.stored or "")
                st.rerun()

        return mount

    def deliver(self):
        """At the start of a run, as Streamlit calls callbacks."""
        if st.session_state.setdefault("is_new", True):
            st.session_state["is_new"] = False
            live._jobs.clear()  # all AppTests share one session's cache
        if self._event:
            component, name, value = self._event
            self._event = None
            st.session_state[component.key] = Reply({name: value})
            component.callbacks[f"on_{name}_change"]()

    def _send(self, component, name, value):
        self._event = (self.mounted[component], name, value)
        self._run()

    # Coming and going

    def _arrive(self, address):
        path, _, query = address.partition("?")
        self._event = None
        self.app = AppTest.from_function(script, args=(self,), default_timeout=120)
        self.app.query_params.update(parse_qsl(query))
        self._show(path)

    def _show(self, path):
        self.app.context["url"] = f"{ORIGIN}/{path}"
        self.app._page_hash = calc_hash(path or explore.show.__name__)  # `switch_page` knows only pages in files
        self._run()

    def _run(self):
        while True:
            self.mounted = {}
            self.downloads = {}
            self.app.run()
            assert not self.app.exception, self.app.exception[0].stack_trace
            if "stop" not in {button.key for button in self.app.button}:
                return
            time.sleep(0.1)

    @property
    def address(self):
        return f"{_path_of(self.app.session_state['page'])}?{urlencode(self.app.query_params, doseq=True)}"

    def go_to(self, title):
        """By the link at the top."""
        self.app.query_params.clear()
        self._show(_path_of(title))

    def reload(self):
        self._arrive(self.address)

    # Reading the page

    @property
    def text(self):
        return words_in(self.app._tree)

    @property
    def sidebar(self):
        return words_in(self.app.sidebar)

    def within(self, key):
        """The words in the container with this key; none if it is not there."""
        return " ".join(words_in(block) for block in self.app.container if block.key == key)

    @property
    def verdict(self):
        return self.within("verdict")

    @property
    def charts(self):
        """The figures that do not move, as JSON."""
        return "".join(chart.proto.spec for chart in self.app.get("plotly_chart"))

    @property
    def film(self):
        """What the last player was given."""
        return self.mounted["permqp_player"].data

    @property
    def lines_so_far(self):
        """Of an exercise's working."""
        shown = "".join(node.value for node in self.app.html if 'class="pq-so-far"' in node.value)
        return [" ".join(as_text(line).split()) for line in re.findall(r"<li>.*?</li>", shown)]

    def widget(self, label, kinds):
        (found,) = [widget for kind in kinds for widget in self.app.get(kind) if widget.label == label]
        return found

    def value(self, label):
        """Of a box, a cell of the grid, a list or a switch, as it is shown."""
        if CELL.fullmatch(label):
            row, column = self._place_of(label)
            return self._cells[row][column]
        return _shown(self.widget(label, (*BOXES, "selectbox", "button_group", "radio", "checkbox", "toggle")))

    @property
    def values(self):
        """What all the boxes, cells and lists hold."""
        shown = {_shown(widget) for kind in (*BOXES, "selectbox") for widget in self.app.get(kind)}
        if "permqp_grid" in self.mounted:
            shown |= {cell for row in self._cells for cell in row}
        return shown

    def downloaded(self, label):
        content = self.downloads[label]()
        return content.encode() if isinstance(content, str) else content

    # Acting on it

    def fill(self, label, text):
        if CELL.fullmatch(label):
            row, column = self._place_of(label)
            cells = [list(texts) for texts in self._cells]
            cells[row][column] = text
            self._send("permqp_grid", "edit", self._contents | {"cells": cells})
            return
        box = self.widget(label, BOXES)
        box.set_value(type(box.step)(text) if box.type == "number_input" else text)
        self._run()

    def paste(self, label, text):
        self._send("permqp_grid", "paste", self._contents | {"text": text, "at": self._place_of(label)})

    def type_problem(self, N, B, gamma):
        self.source("Type")
        for label, text in (("N, row by row", N), ("B", B), ("γ, the numbers to put in order", gamma)):
            self.fill(label, text)

    def click_cell(self, rule, position, value, lifts=False):
        """Of the table of placements."""
        self._send("permqp_costs", "click", {"rule": rule, "lifts": lifts, "row": [position, value]})

    def let_go(self, *values):
        """Of the player's slider, or of the point that is dragged in it."""
        self._send("permqp_player", "start", list(values))

    def press(self, words, nth=0):
        """Of the buttons that have these words."""
        [button for button in self.app.button if words in as_shown(button.label)][nth].click()
        self._run()

    def switch(self, words):
        (box,) = [box for box in [*self.app.checkbox, *self.app.toggle] if words in box.label]
        box.set_value(not box.value)
        self._run()

    def choose(self, label, words):
        """The first option that has these words."""
        self._choose(self.widget(label, ("selectbox", "multiselect", "radio", "button_group")), words)

    def source(self, name):
        self._choose(self.app.sidebar.button_group[0], name)

    def _choose(self, widget, words):
        option = next(option for option in widget.options if words in option)
        widget.set_value([*widget.value, option] if widget.type == "multiselect" else option)
        self._run()

    def tab(self, title, section=None):
        self.app.session_state["tab"] = title
        if section:
            self.app.session_state[f"section {section}"] = True
        self._run()

    def upload(self, text, name="data.csv"):
        self.app.file_uploader[0].set_value((name, text.encode(), "text/plain"))
        self._run()

    @property
    def _cells(self):
        return self.mounted["permqp_grid"].data["cells"]

    @property
    def _contents(self):
        return {"revision": self.mounted["permqp_grid"].data["revision"], "cells": self._cells}

    def _place_of(self, label):
        row, column, name, entry = CELL.fullmatch(label).groups()
        if name:
            return int(entry) - 1, len(self._cells) + ["B", "gamma"].index(name)
        return int(row) - 1, int(column) - 1


def _path_of(title):
    return "" if title == "Explore" else title.lower()


def _shown(widget):
    if widget.type in ("selectbox", "radio", "button_group"):
        return widget.format_func(widget.value)
    if widget.type == "number_input" and widget.value is not None:
        return f"{widget.value:g}"
    return widget.value
