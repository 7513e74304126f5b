import os
import struct
import tempfile

import pytest

from permqp import InputError, Question
from permqp.formats.reading import read_bytes
from tests.formats.test_reading import EXPECTED, GAMMA, B, N
from tests.formats.writers import mat


def element(kind, content):
    return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)


def matlab_object(name, kind):
    """As MATLAB saves a string, a table or a date: three names, and a reference to where its content is."""
    flags, size = element(6, struct.pack("<II", 13, 0)), element(5, struct.pack("<ii", 6, 1))
    reference = element(14, flags + size + element(1, b"") + element(6, struct.pack("<6I", 0xDD000000, 2, 1, 1, 1, 1)))
    names = b"".join(element(1, text.encode()) for text in (name, "MCOS", kind))
    return element(14, element(6, struct.pack("<II", 17, 0)) + names + reference)


def test_newer_types_do_not_hide_the_problem():
    data = mat(N=N, B=B, gamma=GAMMA)
    described = data[:128] + matlab_object("title", "string") + matlab_object("created", "datetime") + data[128:]
    assert read_bytes(described) == EXPECTED
    with pytest.raises(Question, match="“runs” would go unused"):
        read_bytes(described + matlab_object("runs", "table"))


def test_a_part_of_a_newer_type_is_refused_with_the_way_out():
    with pytest.raises(InputError, match=r"B is a MATLAB string, table or date.* table2array"):
        read_bytes(mat(N=N, gamma=GAMMA) + matlab_object("B", "table"))


def start_up_with(code, folder, monkeypatch):
    (folder / "sitecustomize.py").write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


CHATTER = """
import atexit, os, sys
print("Welcome to the cluster")
os.write(1, b"PK\\x03\\x04\\xff")
os.write(2, b"\\xff quota")
atexit.register(print, "Goodbye" * 20_000)
"""


def test_what_python_prints_does_not_mix_with_the_answer(tmp_path, monkeypatch):
    start_up_with(CHATTER, tmp_path, monkeypatch)
    assert read_bytes(mat(N=N, B=B, gamma=GAMMA)) == EXPECTED
    with pytest.raises(InputError, match=r"\AN, row 1, column 1: the number is complex\.\Z"):
        read_bytes(mat(N=[[1j]], gamma=[1]))


def test_a_python_that_cannot_start_is_not_blamed_on_the_file(tmp_path, monkeypatch):
    start_up_with("import os; os.write(2, b'No licence'); os._exit(3)", tmp_path, monkeypatch)
    with pytest.raises(InputError, match=r"second Python process.*No licence"):
        read_bytes(mat(N=N, B=B, gamma=GAMMA))


def test_the_temporary_folder_is_removed_and_its_absence_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert read_bytes(mat(N=N, B=B, gamma=GAMMA)) == EXPECTED
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with pytest.raises(InputError, match="temporary folder"):
        read_bytes(mat(N=N, B=B, gamma=GAMMA))
