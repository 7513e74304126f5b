"""One array on its own, in any notation that a problem may use."""

from collections.abc import Callable, Sequence

from permqp.errors import InputError
from permqp.formats.notations.array_text import readings
from permqp.formats.numbers import Rows, cell_text, marks_in, read_numbers
from permqp.formats.questions import Account
from permqp.numeric.arrays import Floats
from permqp.wording.notation import counted, quoted

# Whether so many rows and columns are a shape that the caller can use.
Fits = Callable[[int, int], bool]


def read_array(name: str, text: str, fits: Fits, need: str) -> Floats:
    """The one reading whose shape ``fits``. It is for a box, which has no place to say what was assumed."""
    found = []
    errors = []
    for frame in readings(name, text):
        try:
            values = read_numbers(name, frame.cells, marks_in(frame.cells), [])
            if not fits(*values.shape):
                raise InputError(f"{name} is {len(values)}×{values.shape[1]}; it should be {need}.", name)
            if frame.rows or frame.columns or frame.was_trimmed:
                raise InputError(f"{name} should be {need}, with no names, indices or totals around them.", name)
            found.append((frame.cells, values))
        except InputError as error:
            errors.append(error)
    try:
        if not found:
            raise errors[0]
        _, values = found[chosen_reading(name, [cells for cells, _ in found], Account())]
    except InputError as error:  # nor has a box a place for a question
        raise InputError(str(error), name, error.entry) from None
    return values


def read_list(name: str, text: str, size: int) -> Floats:
    """So many numbers, in any shape, as a flat array."""
    return read_array(name, text, lambda rows, columns: rows * columns == size, counted(size, "number")).ravel()


def chosen_reading(name: str, rivals: Sequence[Rows], account: Account) -> int:
    """Which of the readings of one text is meant. Its commas may separate numbers, or mark decimals."""
    if len(rivals) == 1:
        return 0
    has_commas = [any("," in str(cell) for row in rows for cell in row) for rows in rivals]
    first, second = (" and ".join(quoted(cell_text(cell)) for cell in rows[0][:3]) for rows in rivals[:2])
    if has_commas != [False, True]:
        cause = f"its no-break spaces may group thousands, giving {first}, or separate numbers, giving {second}"
        raise InputError(f"{name} is ambiguous: {cause}. Use plain spaces between numbers, and none within.", name)
    doubt = f"{name} is ambiguous: its commas may separate numbers, giving {first}, or mark decimals, giving {second}."
    choices = {"point": "They separate numbers", "comma": "They mark decimals"}
    return int(
        account.ask("decimal", f"{doubt} A space after a comma would show that it separates.", choices) == "comma"
    )
