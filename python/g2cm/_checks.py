"""The checks that a result went through, and how sure each is."""

from dataclasses import dataclass

from ._values import Record


@dataclass(frozen=True, repr=False, kw_only=True)
class Check(Record):
    """One check that a result went through."""

    claim: str
    """What was checked, such as "primality", "frobenius" or "roots"."""
    certainty: str
    """How sure the check makes its claim: "proved", "proved_under_grh" or "checked"."""
    description: str
    """The check in words, with its numbers. The wording may change."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Verification(Record):
    """The checks that a curve or class polynomials passed. A failed check raises `CheckError` instead."""

    summary: str
    """What was checked or proved, in one line."""
    certainty: str
    """How sure the result is as a whole: "proved", "proved_under_grh" or "checked"."""
    checks: tuple[Check, ...]
    left_out: tuple[str, ...]
    """The things that no check covers, one sentence for each."""

    _SHOWN = ("summary", "certainty", "left_out")
