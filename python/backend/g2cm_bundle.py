"""Gives a wheel for Linux its own copies of the shared libraries, which nothing else in a process can reach.

auditwheel copies the libraries into the wheel, and tags the wheel by the versions of the symbols that its files use.
The copies get new file names, but the loader binds a symbol by its name alone.
With Sage's libraries in the global scope, ours would call theirs.
So every symbol that the copies define is renamed, in them and in the files that use them.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from g2cm_tools import pack, run, unpack

PREFIX = "g2cm_own_"


def bundle(contents: Path, left_to_system: Sequence[str], scratch: Path) -> Path:
    """Returns the contents of a wheel with its libraries added, apart from those that are left to the system."""
    options = [f"--exclude=lib{name}.so*" for name in left_to_system]
    # The tags cannot say which instructions a wheel needs. The module and the program check that when they start.
    options += ["--plat=auto", "--disable-isa-ext-check", f"--wheel-dir={scratch / 'repaired'}"]
    run(sys.executable, "-m", "auditwheel", "repair", *options, pack(contents, scratch / "bare"))
    [repaired] = (scratch / "repaired").iterdir()
    bundled = unpack(repaired, scratch / "bundled")
    rename_symbols(bundled, scratch / "symbols.txt")
    if not left_to_system:
        forget_build_folders(bundled)
    return bundled


def forget_build_folders(contents: Path) -> None:
    """Keeps the loader from searching folders of the build machine, which conda's compilers write into each file."""
    for path in [*contents.glob("g2cm/*.so"), *contents.glob("*.data/scripts/g2cm")]:
        is_native = path.read_bytes().startswith(b"\x7fELF")
        if is_native and "$ORIGIN" not in run("patchelf", "--print-rpath", path):
            run("patchelf", "--remove-rpath", path)


def rename_symbols(contents: Path, table: Path) -> None:
    """Puts the prefix before each symbol that a bundled library defines. The list of names is written to `table`."""
    libraries = sorted(contents.glob("g2cm.libs/*"))
    if not libraries:
        return
    listing = run("nm", "--dynamic", "--defined-only", "--portability", "--print-file-name", *libraries)
    symbols = {line.rpartition(": ")[2].split()[0].partition("@")[0] for line in listing.splitlines()}
    table.write_text("".join(f"{symbol} {PREFIX}{symbol}\n" for symbol in sorted(symbols)))
    # auditwheel moves a program that needs a bundled library to g2cm.scripts, and starts it through Python.
    for path in [*libraries, *contents.glob("g2cm/*.so"), *contents.glob("g2cm.scripts/*")]:
        run("patchelf", "--rename-dynamic-symbols", table, path)
