"""Starting the dashboard and working its controls. The benchmarks and the README's pictures use this too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import expect

from permqp.teaching.lesson import STEPS

expect.set_options(timeout=90_000)
QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))"
AT_REST = "!!document.querySelector('[data-testid=stApp][data-test-script-state=notRunning]')"
# Streamlit looks idle from the sending of a request until the server begins on it, however long that takes.
# So follow its socket. The numbers are those of the fields in its BackMsg, ClientState and ForwardMsg protobufs.
WATCH_REQUESTS = """() => {
  if (window.request) return;
  window.request = "answered";
  const [RERUN, POLL, NEW_RUN, FINISHED, FOR_RERUN, send] = [11, 6, 4, 6, 2, WebSocket.prototype.send];
  // A poll is no request: one that arrives after its fragment has gone is never answered.
  function isPoll(bytes) {
    let at = 1;
    function varint() {
      let value = 0;
      for (let scale = 1; at < bytes.length; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (bytes[at++] < 128) break;
      }
      return value;
    }
    varint(); // the length
    while (at < bytes.length) {
      const [tag, value] = [varint(), varint()];
      if (tag >> 3 === POLL) return value === 1;
      if (tag % 8 === 2) at += value;
    }
    return false;
  }
  function heard({ data }) {
    const bytes = new Uint8Array(data);
    let at = 0;
    while (bytes[at] >> 3 <= 2 && at < bytes.length) at += 2 + bytes[at + 1]; // the hash and the metadata
    if (bytes[at] >> 3 === NEW_RUN && request === "sent") request = "begun";
    if (bytes[at] >> 3 === FINISHED && bytes[at + 1] !== FOR_RERUN && request === "begun") request = "answered";
  }
  WebSocket.prototype.send = function (bytes) {
    if (!this.watched) this.addEventListener("message", heard);
    this.watched = true;
    if (bytes[0] >> 3 === RERUN && !isPoll(bytes)) request = "sent";
    send.call(this, bytes);
  };
}"""


@dataclass(frozen=True)
class Server:
    url: str
    port: int
    pid: int
    log: Path


def find_chromium(*preferred):
    names = [os.environ.get("PERMQP_CHROMIUM", ""), *preferred, "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    """The browser as a visitor has it."""
    return playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


@contextmanager
def serving(folder, command=(sys.executable, "-m", "permqp", "app", "--no-browser", "--port"), port=0):
    """Run a command that takes a port as its last argument, until the block ends."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    log = Path(folder) / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen([*command, str(port)], cwd=folder, stdout=output, stderr=subprocess.STDOUT)
    try:
        for _ in range(1200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert process.poll() is None, log.read_text()
            time.sleep(0.05)
        yield Server(f"http://127.0.0.1:{port}", port, process.pid, log)
    finally:
        process.kill()
        process.wait()


def verdict(page):
    return page.locator(".st-key-verdict")


def settle(page):
    """Wait until the server has finished its run and the browser has drawn it."""
    page.evaluate(WATCH_REQUESTS)
    page.evaluate(TWO_FRAMES)
    page.wait_for_function("request === 'answered'")
    page.evaluate(TWO_FRAMES)
    page.wait_for_function(AT_REST)  # not `expect`, which describes the whole page each time that it must wait


def ready(page):
    page.wait_for_selector(".pq-player[data-frame]", timeout=90_000)
    settle(page)
    return page


def unfold(page, title):
    fold = page.locator("summary", has_text=title)
    if fold.evaluate("(summary) => !summary.parentElement.open"):
        fold.click()
        settle(page)
        fold.evaluate("(summary) => Promise.allSettled(summary.parentElement.getAnimations().map((a) => a.finished))")


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    box.scroll_into_view_if_needed()
    settle(page)  # scrolling closes an open list
    box.click()
    page.get_by_role("option", name=option).first.click()
    settle(page)


def entry(page, label):
    """A box by its label. Streamlit keeps a replaced one in the page, hidden, until its run ends."""
    in_use = page.locator("input:not([data-retained] *), textarea:not([data-retained] *)")
    return page.get_by_label(label, exact=True).and_(in_use)


def fill(page, label, text):
    box = entry(page, label)
    box.fill(text)
    box.blur()
    settle(page)


def source(page, name):
    page.get_by_test_id("stSidebar").get_by_role("radio", name=name).click()
    settle(page)


def type_problem(page, N, B, gamma):
    source(page, "Type")
    for label, text in (("N, row by row", N), ("B", B), ("γ, the numbers to put in order", gamma)):
        fill(page, label, text)


def seek(page, frame):
    """Move the slider to a frame, which may count from the end, and wait until the picture is at rest."""
    places = page.locator(".pq-ticks i").evaluate_all("(ticks) => ticks.map((tick) => tick.dataset.place)")
    page.get_by_label("Timeline").fill(places[frame])
    page.wait_for_selector(f".pq-player[data-frame='{frame % len(places)}']:not([data-moving])")


def plays_past(page, frame):
    """Waiting for one caption could miss it on a busy machine."""
    page.wait_for_function("(frame) => document.querySelector('.pq-player')?.dataset.frame > frame", arg=frame)


def trace(page, name, panel="picture"):
    """A trace's points as Plotly is drawing them now. In the picture they are pixels."""
    script = "(plot, name) => plot.data.filter((trace) => trace.name === name).map(({ x, y }) => ({ x, y }))[0]"
    return page.locator(f".pq-{panel}").evaluate(script, name)


def tab(page, name, section=None):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)
    if section:
        unfold(page, section)


def title_after(name, steps=1):
    """Of a later step of the lesson, so that a new step between two breaks no test."""
    names = [step.name for step in STEPS]
    return STEPS[names.index(name) + steps].title


def upload(page, text, name="data.csv"):
    box = page.locator("input[type=file]").element_handle()
    box.set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})
    page.wait_for_function("(box) => !box.isConnected", arg=box)  # a page replaces its box once it has the file
    settle(page)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value.path()
