"""Runs the programs that build a wheel."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command: str | Path) -> str:
    """Runs a command in the project's folder, and returns its output. Its messages go to the user."""
    try:
        return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    except FileNotFoundError:
        sys.exit(f"g2cm: {command[0]} was not found; docs/install.md says what a build needs.")
    except subprocess.CalledProcessError:
        sys.exit(f"g2cm: this command failed, for the reason above: {' '.join(map(str, command))}")


def run_with_flint_flags(*command: str | Path) -> str:
    """Runs a command that may compile FLINT, with the compiler flags of the scripts, and returns its output."""
    return run("bash", ROOT / "scripts/with-flint-flags", *command)


def unpack(wheel: Path, folder: Path) -> Path:
    """Unpacks a wheel into a new folder, and returns the root of its contents."""
    run(sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel)
    [contents] = folder.iterdir()
    return contents


def pack(contents: Path, folder: Path) -> Path:
    """Packs the contents of a wheel into a new folder, and returns the wheel."""
    folder.mkdir()
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", folder, contents)
    [wheel] = folder.iterdir()
    return wheel
