"""The genus 2 CM method: Igusa class polynomials, and curves whose Jacobians have a known, nearly prime order.

>>> import g2cm
>>> C = g2cm.curve(g2cm.CMField("x^4 + 46*x^2 + 449"), bits=128)
>>> C.p.bit_length(), C.cofactor, C.order == C.subgroup_order
(128, 1, True)

A polynomial is the tuple of its coefficients, from the constant term. An element of Q or of a prime field is an `int`
or a `Fraction`; one of a field with a generator is a polynomial in that generator. Sage's objects go in as they are,
and the method `sage` of a result gives Sage's objects back.

Long calls share three arguments:

seed
    Fixes the random choices, as `--seed` does on the command line.
threads
    The number of threads, by default one for each core. No result depends on it.
progress
    By default, progress is shown in a terminal and in Jupyter. `True` and `False` decide it, and a function is
    called with the stage, the steps done and their total, which is 0 if it is not known.
"""

from . import _native
from ._census import Census, CensusRow, census
from ._checks import Check, Verification
from ._curves import Curve, Divisor, curve, curves
from ._errors import CheckError, Error, InputError, InternalError, OutOfReachError
from ._fields import CMField, FieldData, PrimeData
from ._given import CurveData, EndomorphismRing, NormalForm, endomorphism_ring, invariants
from ._hilbert import EllipticCurve, HilbertPolynomial, hilbert
from ._lift import CanonicalLift, SplittingField, lift
from ._number_fields import CMCurves, NumberFieldCurve, cm_curves
from ._polynomials import ClassPolynomials, Component, Polynomial, class_polynomials
from ._reconstruct import Reconstruction, Twist, reconstruct
from ._stored import load, load_all, save, verify
from ._support._help import document_attributes as _document_attributes
from ._values import BaseField

__version__: str = _native.version

__all__ = [
    "BaseField",
    "CMCurves",
    "CMField",
    "CanonicalLift",
    "Census",
    "CensusRow",
    "Check",
    "CheckError",
    "ClassPolynomials",
    "Component",
    "Curve",
    "CurveData",
    "Divisor",
    "EllipticCurve",
    "EndomorphismRing",
    "Error",
    "FieldData",
    "HilbertPolynomial",
    "InputError",
    "InternalError",
    "NormalForm",
    "NumberFieldCurve",
    "OutOfReachError",
    "Polynomial",
    "PrimeData",
    "Reconstruction",
    "SplittingField",
    "Twist",
    "Verification",
    "census",
    "class_polynomials",
    "cm_curves",
    "curve",
    "curves",
    "endomorphism_ring",
    "hilbert",
    "invariants",
    "lift",
    "load",
    "load_all",
    "reconstruct",
    "save",
    "verify",
]

_document_attributes([globals()[name] for name in __all__])
