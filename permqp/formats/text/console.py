"""What scripts and consoles put around the numbers: comments, prompts, and MATLAB's column headings."""

import re

from permqp.errors import InputError

# A comment holds a word. So these are not comments: Excel's #DIV/0!, the percent sign of 5%, Python's 7//2.
_COMMENT = re.compile(
    r"(?:#(?![A-Z/0]+[!?A])|(?<![0-9.])(?<![0-9.] )%|%(?=.{0,200}?[^\W\d_eE])|//(?= ?[^\W\d_])).*|\(\*[^*]*\*\)"
)
_BLOCK_COMMENT = re.compile(
    r"^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}[ \t]*$|\Z)|^(\"\"\"|''').*?(?:\1|\Z)", re.MULTILINE | re.DOTALL
)
_BOILERPLATE = re.compile(
    r"^[ \t]*(?:(?:import|from) \w.*|(?:(?:clear|clc|close)(?: all)?;? *)+|>>>?[^=\n]*|(?:print|disp)\([^=\n]*\);?)$"
    r"|^(?:In ?\[\d+\]:=?|Out ?\[\d+\][=:])|^[ \t]*>>>?",
    re.MULTILINE,
)
_COLUMNS = re.compile(r"^ *Columns? \d+(?: (?:through|and) \d+)?:? *$", re.MULTILINE)


def without_comments(text: str) -> str:
    if not any(sign in text for sign in ("#", "%", "//", "(*", '"""', "'''")):
        return text
    return _COMMENT.sub("", _BLOCK_COMMENT.sub(lambda block: "\n" * block[0].count("\n"), text))


def without_boilerplate(text: str) -> str:
    return _BOILERPLATE.sub("", text).replace("\\[Gamma]", "gamma")


def without_display(name: str, text: str) -> str:
    """Undo a console's display of an array: its size line, its columns in instalments, its precision marks."""
    text = re.sub(r"\A\s*+\d+×\d+ *\n", "", text)
    if "`" in text:
        text = re.sub(r"(?<=[0-9.])`[0-9.]*", "", text)
    if "Column" not in text or not _COLUMNS.search(text):
        return text
    opening, *instalments = _COLUMNS.split(text)
    parts = [[line for line in instalment.split("\n") if line.strip()] for instalment in instalments]
    if len({len(part) for part in parts}) > 1:
        raise InputError(f"{name}: the groups of columns do not all have the same number of rows.", name)
    return opening + "\n".join(" ".join(pieces) for pieces in zip(*parts, strict=True))
