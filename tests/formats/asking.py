"""Following a reader's questions."""

import pytest

from permqp import InputError, Question
from permqp.formats.reading import read_bytes
from permqp.formats.rotor.blades import read_blades
from permqp.formats.seriation.similarity import read_similarities
from tests.formats.writers import as_bytes


def problem_in(data, **answers):
    return read_bytes(as_bytes(data), **answers)


def blades_in(data, **answers):
    return read_blades(as_bytes(data), **answers)


def similarities_in(data, kind=None, **answers):
    return read_similarities(as_bytes(data), kind, **answers)


def question_of(read, data, **answers):
    with pytest.raises(Question) as raised:
        read(data, **answers)
    return raised.value


def outcomes(read, data, asked=0, **answers):
    """What each run of answers leads to: a reading, or a refusal."""
    try:
        yield read(data, **answers)
    except Question as question:
        if asked == 3 or not question.choices:
            pytest.fail(f"A fourth question, or one with no answer: {question}")
        for choice in question.choices:
            yield from outcomes(read, data, asked + 1, **answers | choice)
    except InputError as error:
        yield error


def readings(read, data, **answers):
    return [found for found in outcomes(read, data, **answers) if not isinstance(found, InputError)]
