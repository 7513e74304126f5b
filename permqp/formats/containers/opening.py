"""Telling which container a file is and opening it, or saying why it cannot be opened.

Libraries are imported only when their format turns up, which keeps the start of every command short.
"""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager

from permqp.formats.containers import arrays, workbooks
from permqp.formats.containers.arrays import Nested
from permqp.formats.containers.json_text import is_json, parse_json
from permqp.formats.containers.workbooks import Workbook
from permqp.formats.limits import check_file_size, check_numbers, check_unpacked_size
from permqp.formats.questions import Account
from permqp.problem.errors import InputError
from permqp.problem.notation import quoted

# For the help of the commands and the labels of the upload boxes.
FORMATS = "CSV, a workbook, JSON, mat, npz or text"
# How files begin.
_ZIP = b"PK\x03\x04"
_MAT = b"MATLAB 5.0"
_NPY = b"\x93NUMPY"
_XLS = b"\xd0\xcf\x11\xe0"
BINARY = (_ZIP, _MAT, _NPY, _XLS)
_FROM_R = "In R, save the table with write.csv."
_AS_MATRIX = "which permqp does not read. Give the quadratic objective as N and B, with --choose or --gamma."
_NOT_READ = {
    rb"\A(?:RDX|RDA[23]|X\n\0\0)": f"This is one of R's binary files. {_FROM_R}",
    rb"\A(?:\x1f\x8b|BZh9|\xfd7zXZ|\x28\xb5\x2f\xfd)": (
        f"This file is compressed, as R's rds and RData files are. {_FROM_R} Unpack any other file first."
    ),
    rb"\AMATLAB 7\.3": "This mat file is in version 7.3. Save it with save(…, '-v7'), or as CSV with writematrix.",
    rb"(?im)^ *(?:m(?:in|ax)(?:imi[sz]e|imum)?\s+(?:\S+ ?:|[-+\[])|(?:subject to|such that|s\.t\.) *\r?$)": (
        f"This is a general model in the LP format, {_AS_MATRIX}"
    ),
    rb"(?m)^ROWS\s+[NELG]\s": f"This is a general model in the MPS format, {_AS_MATRIX}",
    rb"(?m)^(?:\* #variable=|m(?:in|ax): *[-+]?\d+ +~?x\d)": f"This is a general model in the OPB format, {_AS_MATRIX}",
    rb"(?m)^p (?:edge|col|sp) +\d+ +\d+": "This is a graph in the DIMACS format. List its edges as pairs of nodes.",
}
_BEGINNING = 20_000  # bytes, in which a format shows


def opened(data: bytes, account: Account) -> Workbook | Nested | str:
    """Text is what is left, when it is in no format that holds a tree."""
    check_file_size(len(data))
    if not data.startswith(BINARY):
        return opened_text(text_of(data, account), account)
    if data.startswith(_MAT):
        with opening("mat"):
            return arrays.read_mat(data)
    if data.startswith(_NPY):
        with opening("npy"):
            return arrays.read_npy(data)
    if data.startswith(_XLS):
        with opening("xls"):
            return workbooks.read_xls(data)
    import zipfile

    with opening("npz, ods or xlsx"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))  # Python unpacks no more than that
        names = archive.namelist()
        if any(name.endswith(".npy") for name in names):
            return arrays.read_npz(data)
        if any(name.startswith("xl/") for name in names):
            return workbooks.read_xlsx({name: archive.read(name) for name in names})
        if "content.xml" in names:
            return workbooks.read_ods(data, archive.read("content.xml"))
    raise InputError("This archive is not an xlsx, ods or npz file. Save the table as xlsx or CSV.")


def text_of(data: bytes, account: Account) -> str:
    """The file as text, in the encoding that is given or else found."""
    for pattern, advice in _NOT_READ.items():
        if re.search(pattern, data[:_BEGINNING]):
            raise InputError(advice)
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    encoding = account.given.get("encoding") or _encoding_of(data)
    if encoding is None:
        raise InputError("This is not text, nor a workbook, an npz or a mat file. If it is text, give its --encoding.")
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        raise InputError(f"The file is not valid {encoding}: {error}. Give its --encoding.") from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"There is no encoding {quoted(encoding)}.", "encoding") from None
    if not codecs.lookup(encoding).name.startswith(("ascii", "utf")):
        account.note(f"The text was read as {encoding}. If names are garbled, give its --encoding.")
    return text


def _encoding_of(data: bytes) -> str | None:
    if data.isascii() and not re.search(
        rb"[\0-\x08]", data[:_BEGINNING]
    ):  # loading chardet would add a third to a small run
        return "ascii"
    import chardet

    return chardet.detect(data, max_bytes=len(data), encoding_era=chardet.EncodingEra.MODERN_WEB)["encoding"]


def opened_text(text: str, account: Account) -> Nested | str:
    """With plain line ends, and without the fence of a code block copied from a chat or a web page."""
    text = text.removeprefix("\ufeff")
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if "`" in text:
        text = re.sub(r"(?m)^```\w*$", "", text)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    check_numbers(text)
    if is_json(text):
        return Nested(parse_json(text))
    if re.match(r"\s*%%?MatrixMarket\b", text, re.IGNORECASE):
        with opening("Matrix Market"):
            return arrays.read_matrix_market(text, account)
    if re.match(r"(?:\s*+[#%].*\n)*?\s*+[#%] name: .*\n[#%] type: ", text[:_BEGINNING]):
        return arrays.read_octave(text)
    return text


@contextmanager
def opening(container: str) -> Iterator[None]:
    """Libraries raise all manner of errors on a damaged file. One that cannot be imported says nothing of the file."""
    try:
        yield
    except (InputError, ImportError):
        raise
    except Exception as error:
        raise InputError(f"The {container} file is damaged and cannot be read ({quoted(error, 80)}).") from None
