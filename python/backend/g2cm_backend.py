"""Builds the wheel for pip (PEP 517): maturin's wheel, with the program, the C libraries and their notices.

maturin links FLINT into the module, where its symbols are hidden. `g2cm_bundle` adds PARI, GMP and MPFR.
The program is the native one. If the system has those three as static libraries, it needs neither Python nor the
package.

Cargo's variables hold here too: CARGO_BUILD_TARGET builds for another processor, and RUSTFLAGS chooses the FLINT.
"""

import json
import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from g2cm_bundle import bundle
from g2cm_tools import pack, run, run_with_flint_flags, unpack


@dataclass
class Program:
    """The compiled program, and what its build found out."""

    path: Path
    #: The C libraries with their versions, as `g2cm --version` names them.
    libraries: str
    #: The folder in which FLINT was built. It does not exist if the FLINT is the system's.
    flint: Path


def static_libraries(names: Sequence[str], folder: Path) -> Path:
    """Fills a folder in which the linker finds the archives of these libraries before their shared forms.

    If one archive is missing, the folder stays empty, since a shared PARI and the program must use the same GMP.
    """
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    compiler = shlex.split(os.environ.get("CC") or "cc")
    archives = [Path(run(*compiler, f"-print-file-name=lib{name}.a").strip()) for name in names]
    if all(archive.is_absolute() for archive in archives):
        for archive in archives:
            (folder / archive.name).symlink_to(archive)
    return folder


def build_program(archives: Path) -> Program:
    """Compiles the program. The linker looks for libraries in the folder `archives` first."""
    cargo = ["cargo", "rustc", "--release", "--locked", "--bin", "g2cm", "--message-format", "json-render-diagnostics"]
    output = run_with_flint_flags(*cargo, "--", "-C", "strip=symbols", "-L", f"native={archives}")
    messages = [json.loads(line) for line in output.splitlines()]
    path = next(message["executable"] for message in messages if message.get("executable"))
    build_scripts = [message for message in messages if message["reason"] == "build-script-executed"]
    variables = {name: value for script in build_scripts for name, value in script["env"]}
    flint = next(script["out_dir"] for script in build_scripts if "flint3-sys" in script["package_id"])
    return Program(Path(path), variables["G2CM_LIBRARIES"], Path(flint) / "flint")


def is_position_independent(flint: Path) -> bool:
    """Returns whether the FLINT that was built in this folder can go into a shared library."""
    lines = (flint / "Makefile").read_text().splitlines()
    return any(line.startswith("_CFLAGS:=") and "-fPIC" in line.split() for line in lines)


def build_module(folder: Path) -> Path:
    """Writes maturin's wheel into a new folder, and returns it.

    maturin must not bundle the libraries: it would patch the module in place, which is a hard link into cargo's cache.
    """
    # PyO3 is compiled again if the path of Python changes, as that of a temporary environment would.
    options = ["--interpreter", os.path.realpath(sys.executable), "--auditwheel=skip", "--compatibility=linux"]
    run_with_flint_flags("maturin", "build", "--release", "--locked", *options, "--out", folder)
    [wheel] = folder.iterdir()
    return wheel


def crate_licences(metadata: Mapping[str, Any]) -> str:
    """Returns the text of the licences of the crates that the module and the program depend on."""
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    used: set[str] = set()
    waiting = list(metadata["workspace_members"])
    while waiting:
        for dependency in nodes[waiting.pop()]["deps"]:
            if dependency["pkg"] not in used and any(use["kind"] is None for use in dependency["dep_kinds"]):
                used.add(dependency["pkg"])
                waiting.append(dependency["pkg"])
    parts = []
    for package in metadata["packages"]:
        if package["id"] in used and package["source"]:
            parts.append(f"==== {package['name']} {package['version']}: {package['license']}")
            files = sorted(Path(package["manifest_path"]).parent.glob("LICEN[CS]E*"))
            parts.extend(file.read_text(encoding="utf-8") for file in files if file.is_file())
    return "\n\n".join(parts)


def add_program_and_notices(contents: Path, program: Program, metadata: Mapping[str, Any]) -> None:
    """Adds the program to the contents of a wheel, with the versions of the C libraries and the licences of crates."""
    [information] = contents.glob("*.dist-info")
    scripts = information.with_suffix(".data") / "scripts"
    scripts.mkdir(parents=True)
    shutil.copy(program.path, scripts / "g2cm")

    licences = information / "licenses/python/licences"
    (licences / "crates.txt").write_text(crate_licences(metadata), encoding="utf-8")
    with (licences / "NOTICE.txt").open("a", encoding="utf-8") as notice:
        notice.write(f"\nThe versions in this wheel are {program.libraries}.\n")


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    """Writes the wheel into the folder, and returns its name."""
    if shutil.which("cargo") is None:
        sys.exit("g2cm: cargo was not found. Install Rust 1.89 or later with rustup.")
    # This takes seconds, and names all that the build lacks.
    run_with_flint_flags("cargo", "check", "--release", "--locked", "--package", "g2cm-shim")

    host = next(line.split()[1] for line in run("rustc", "-vV").splitlines() if line.startswith("host:"))
    target = os.environ.get("CARGO_BUILD_TARGET") or host
    metadata = json.loads(run("cargo", "metadata", "--locked", "--format-version", "1", "--filter-platform", target))

    # A system's FLINT uses that system's GMP and MPFR, so g2cm must not bring its own.
    has_system_flint = "g2cm_system_flint" in os.environ.get("RUSTFLAGS", "")
    left_to_system = ["flint", "mpfr", "gmp"] if has_system_flint else []
    private = [name for name in ["pari", "mpfr", "gmp"] if name not in left_to_system]

    archives = static_libraries(private, Path(metadata["target_directory"]) / "static-libraries")
    program = build_program(archives)
    # Cargo does not build FLINT again when CFLAGS change.
    if not has_system_flint and not is_position_independent(program.flint):
        print("g2cm: the FLINT in the target folder cannot go into a shared library; building it again", flush=True)
        run("cargo", "clean", "--release", "--package", "flint3-sys")
        program = build_program(archives)

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        contents = unpack(build_module(scratch / "module"), scratch / "unpacked")
        add_program_and_notices(contents, program, metadata)
        # On macOS the loader binds each symbol to the library that it was linked from, so the system's libraries serve.
        if "linux" in target:
            contents = bundle(contents, left_to_system, scratch)
        wheel = pack(contents, scratch / "finished")
        if has_system_flint and "linux" in target:
            # A wheel that needs libraries of its system must not have a manylinux tag.
            tag = f"--platform-tag=linux_{target.partition('-')[0]}"
            wheel = wheel.with_name(run(sys.executable, "-m", "wheel", "tags", tag, wheel).strip())
        shutil.move(wheel, Path(wheel_directory) / wheel.name)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: Mapping[str, Any] | None = None) -> str:
    """Writes the files that git tracks into the folder, as an archive, and returns its name."""
    output = run("maturin", "pep517", "write-sdist", "--sdist-directory", Path(sdist_directory).resolve())
    return output.splitlines()[-1]
