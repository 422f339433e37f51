"""g2cm beside other copies of its libraries, which may be in the global scope, and may come before it or after it."""

import importlib.metadata
import importlib.util
import re
from pathlib import Path

import pytest

import g2cm
from support import program, python

PACKAGE = str(Path(g2cm.__file__).parent)

# The shared libraries in the wheel. The portable wheel has none, since all its libraries are part of the module.
BUNDLED = {str(path.resolve()) for path in Path(f"{PACKAGE}.libs").glob("*")}

# For each neighbour: how it starts, and a check that it works.
NEIGHBOURS = {
    "flint": ("import flint", "assert (flint.fmpz(2)**67 - 1).factor()[0][0] == 193707721"),
    "cypari2": ("import cypari2; pari = cypari2.Pari()", "assert pari('bnfinit(x^2 + 23).no') == 3"),
    "sage": (
        "from sage.all import *",
        "assert pari('bnfinit(x^2 + 23).no') == QuadraticField(-23).class_number() == 3",
    ),
}
OURS = ("import g2cm", "assert g2cm.curve(g2cm.class_polynomials('5,46,449', prove=True), bits=64).cofactor == 1")


def is_ours(path: str) -> bool:
    return path.startswith((f"{PACKAGE}/", f"{PACKAGE}.libs/"))


def is_system(path: str) -> bool:
    return re.match(r"lib(c|m|dl|rt|pthread|gcc_s)\.so|ld-linux|libpython|python", Path(path).name) is not None


@pytest.mark.parametrize("neighbour", NEIGHBOURS)
@pytest.mark.parametrize("is_first", [True, False])
def test_no_symbol_is_shared(neighbour: str, is_first: bool) -> None:
    if importlib.util.find_spec(neighbour) is None:
        pytest.skip(f"{neighbour} is not installed")
    first, second = (OURS, NEIGHBOURS[neighbour]) if is_first else (NEIGHBOURS[neighbour], OURS)
    lines = ["import os, sys", "sys.setdlopenflags(os.RTLD_GLOBAL | os.RTLD_NOW)", *first, *second, first[1]]
    python("\n".join(lines), LD_DEBUG="bindings", LD_DEBUG_OUTPUT="bindings")

    pairs = set()
    for log in Path().glob("bindings.*"):
        with log.open() as entries:
            pairs |= {found.groups() for line in entries if (found := re.search(r"file (\S+) \[0\] to (\S+)", line))}
    assert any(is_ours(user) for user, _ in pairs)
    assert {str(Path(owner).resolve()) for user, owner in pairs if is_ours(user)} >= BUNDLED
    crossing = [pair for pair in pairs if is_ours(pair[0]) != is_ours(pair[1]) and not any(map(is_system, pair))]
    assert crossing == []


@pytest.mark.parametrize("neighbour", ["cypari2", "sage"])
@pytest.mark.parametrize("is_first", [True, False])
def test_ctrl_c_stops_both_sides(neighbour: str, is_first: bool) -> None:
    if importlib.util.find_spec(neighbour) is None:
        pytest.skip(f"{neighbour} is not installed")
    first, second = (OURS, NEIGHBOURS[neighbour]) if is_first else (NEIGHBOURS[neighbour], OURS)
    script = """
import os, subprocess
for call in [lambda: g2cm.class_polynomials('709,310,17644'), lambda: pari('while(1,)')]:
    try:
        subprocess.Popen(f'sleep 0.5; kill -INT {os.getpid()}', shell=True)
        call()
        raise SystemExit('not interrupted')
    except KeyboardInterrupt:
        pass
"""
    python("\n".join([*first, *second, script, first[1], second[1]]))


def test_g2cm_installs_no_handler_and_loads_only_its_own_libraries() -> None:
    done = python(f"""
        import sys

        def handlers():
            # glibc keeps the signals from 32 on for its threads.
            lines = [line for line in open("/proc/self/status") if line.startswith(("SigCgt", "SigIgn"))]
            return [int(line.split()[1], 16) % 2**31 for line in lines]

        before = handlers()
        {"; ".join(OURS)}
        assert handlers() == before
        assert not [name for name in sys.modules if name.split(".")[0] in ("sage", "IPython")]
        print(open("/proc/self/maps").read())
    """)
    libraries = set(re.findall(r"/\S*lib(?:pari|gmp|mpfr|flint)\S*", done.stdout))
    assert libraries == BUNDLED


def test_the_wheel_holds_its_licences_and_types() -> None:
    names = {file.name for file in importlib.metadata.files("g2cm") or []}
    assert {"LICENSE", "NOTICE.txt", "LGPL-3.0.txt", "crates.txt", "py.typed", "_native.pyi"} <= names


def test_the_notice_names_the_versions_of_the_libraries() -> None:
    [notice] = [file for file in importlib.metadata.files("g2cm") or [] if file.name == "NOTICE.txt"]
    versions = re.findall(r"(?:FLINT|PARI|GMP|MPFR) \d+\.\d+\.\d+", program("--version"))
    assert len(versions) == 4
    assert ", ".join(versions) in notice.read_text()
