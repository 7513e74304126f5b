"""Rotor balancing and seriation on public data, if PERMQP_DATA names the folder of reference data."""

import os
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import table
from permqp.formats.rotor.blades import read_blades
from permqp.formats.seriation.similarity import read_similarities
from permqp.models.rotor import Rotor, balance
from permqp.models.seriation import seriate
from permqp.problem.notation import number


def rotor_rows(folder: Path) -> Iterator[list[object]]:
    for path in sorted(folder.glob("*.csv")):
        listed = read_blades(path.read_bytes())
        rotor = Rotor(listed.serials, listed.moments)
        found = balance(rotor, time_limit=4)
        yield [
            path.stem,
            number(abs(found.before), 6),
            f"{abs(found.after):.1e}",
            f"{abs(found.after) / rotor.moments.std():.1e}",
        ]


def seriation_rows(folder: Path) -> Iterator[list[object]]:
    for path in sorted(folder.glob("*.csv")):
        kind = "dissimilarity" if path.stem == "supremecourt" else None
        found = seriate(read_similarities(path.read_bytes(), kind).S, time_limit=10)
        result = found.result
        proof = f"proved in {result.elapsed:.2g} s" if result.status == "optimal" else number(result.lower_bound, 5)
        yield [path.stem, len(found.order), *(number(v, 7) for v in (found.given, found.spectral, result.fun)), proof]


def main() -> None:
    if folder := os.environ.get("PERMQP_DATA"):
        table(
            "Rotors",
            "list | as listed | after 4 s at most | over the moments' deviation",
            rotor_rows(Path(folder, "data/blades")),
        )
        table(
            "Seriation",
            "table | n | as given | spectral | ours, in 10 s | bound",
            seriation_rows(Path(folder, "data/seriation")),
        )
