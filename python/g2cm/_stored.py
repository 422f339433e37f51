"""Class polynomials and curves as files, and checking them from scratch."""

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, SupportsIndex

from . import _native
from ._checks import Verification
from ._curves import Curve
from ._errors import InputError
from ._polynomials import ClassPolynomials
from ._support._inputs import Integer, is_sequence
from ._support._jobs import Progress, running


def load_all(path: str | os.PathLike[str]) -> list[ClassPolynomials | Curve]:
    """Returns the results in a file of JSON or of the binary format.

    They have the right shape; `verify` says whether they are true. The coefficients of a large binary file stay on
    disk, so it may be removed or replaced while the result lives, but not changed.

    >>> g2cm.save(g2cm.curves("zeta5", bits=32, count=2), "curves.json")
    >>> [C.p.bit_length() for C in g2cm.load_all("curves.json")]
    [32, 32]
    """
    with running() as job:
        try:
            return _native.open(job, Path(path).expanduser())
        except OSError as error:
            if error.errno is None:
                raise
            raise OSError(error.errno, os.strerror(error.errno), os.fspath(path)) from None


def load(path: str | os.PathLike[str]) -> ClassPolynomials | Curve:
    """Returns the result in a file that holds only one. See `load_all` for the formats.

    >>> g2cm.save(g2cm.class_polynomials("5,13,41", prove=True), "h.json")
    >>> g2cm.load("h.json")
    <ClassPolynomials of [5,13,41]: streng, degree 1 over Q(w), claimed>
    """
    results = load_all(path)
    if len(results) > 1:
        raise InputError(f"the file holds {len(results)} results; use load_all")
    return results[0]


@contextmanager
def _staged(path: Path) -> Iterator[Path]:
    """Yields an empty file that replaces `path` unless there is an exception; or `path`, if it is a pipe or device."""
    if path.exists() and not path.is_file():
        yield path
        return
    target = path.resolve()
    staged = target.with_name(f".g2cm-{os.urandom(8).hex()}")
    try:
        staged.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        if target.exists():
            shutil.copymode(target, staged)
        yield staged
        staged.replace(target)
    finally:
        staged.unlink(missing_ok=True)


def save(
    result: ClassPolynomials | Curve | Sequence[Curve],
    path: str | os.PathLike[str],
    *,
    format: Literal["text", "json", "jsonl", "csv", "gp", "sage", "magma", "binary"] | None = None,
) -> None:
    """Writes class polynomials, a curve or a list of curves, as the program does.

    Without a format, the extension decides: `.g2cm` is binary, and an unknown one is text. `load` reads JSON and the
    binary format again. The file is replaced only by a complete result.

    >>> H = g2cm.class_polynomials("5,46,449")
    >>> g2cm.save(H, "h.g2cm")
    >>> g2cm.load("h.g2cm") == H
    True
    >>> g2cm.save(H.over_rationals(), "h.gp")
    """
    path = Path(path).expanduser()
    with running() as job, _staged(path) as staged:
        options: dict[str, object] = {"path": staged, "name": path, "format": format or None}
        if isinstance(result, ClassPolynomials):
            _native.save_polynomials(job, result._native, options)
        elif isinstance(result, Curve):
            _native.save_curves(job, [result._in_library()], False, options)
        elif is_sequence(result) and all(isinstance(item, Curve) for item in result):
            _native.save_curves(job, [item._in_library() for item in result], True, options)
        else:
            raise TypeError("only class polynomials, a curve or a list of curves can be saved; pickle other results")


def verify(
    result: ClassPolynomials | Curve,
    *,
    primes: Iterable[Integer] | None = None,
    prove: bool = False,
    work_dir: str | os.PathLike[str] | None = None,
    memory: Integer | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> Verification:
    """Checks class polynomials or a curve from scratch, as `g2cm verify` does. A failure raises `CheckError`.

    primes
        Check class polynomials modulo these primes too.
    prove
        Prove the result or fail. The `proof_status` of class polynomials is then "proved".
    work_dir, memory
        For a proof of class polynomials, as in `class_polynomials`.

    >>> H = g2cm.class_polynomials("5,46,449")
    >>> g2cm.verify(H).certainty
    'checked'
    >>> g2cm.verify(H, prove=True).certainty, H.proof_status
    ('proved', 'proved')
    """
    if not isinstance(result, ClassPolynomials | Curve):
        raise TypeError(f"expected class polynomials or a curve, not {type(result).__name__}")
    options: dict[str, object] = {"primes": primes, "prove": prove, "work_dir": work_dir, "memory": memory}
    with running(seed, threads, progress) as job:
        if isinstance(result, Curve):
            return result._in_library().verify(job, options)
        verification, checked = result._native.verify(job, options)
    if prove:
        result._native = checked
    return verification
