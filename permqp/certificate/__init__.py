"""Proofs that anyone can check. Floats propose each step, and the checker's whole numbers decide it.

check       the checker: all that must be trusted. It imports nothing of permqp, and users take it away on its own
verifying   `verify`: the checker, as permqp calls it
writing     `certify`: the options, and the text of the file
stating     a problem as a certificate states it, and what has been proved
prover/     finding the steps

Python searches this folder first when check.py is run in it, so no file here may be named as a standard module is.
"""

from permqp.certificate.stating import Certified
from permqp.certificate.verifying import verify
from permqp.certificate.writing import certify

__all__ = ["Certified", "certify", "verify"]
